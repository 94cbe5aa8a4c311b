import { Tabs } from 'radix-ui';
import { useEffect, useState, type ReactElement } from 'react';
import type { Model } from '../../model/model';
import { plural } from '../../model/names';
import { reportError } from '../state/notices';
import { showDialog } from '../state/screen';
import { Modal } from '../widgets/Modal';
import { Thumbnail } from '../widgets/Thumbnail';
import { CATALOGUE, ENTRIES, matches, type Entry } from './catalogue';
import { openExample, readExample } from './examples';

type Models = ReadonlyMap<string, Model>;

/** The models of these entries and of earlier ones, as they arrive. */
function useModels(entries: readonly Entry[]): Models {
  const [models, setModels] = useState<Models>(new Map());
  const [asked] = useState(() => new Set<string>());
  useEffect(() => {
    for (const { name } of entries.filter((entry) => !asked.has(entry.name))) {
      asked.add(name);
      readExample(name).then(
        (text) => setModels((known) => new Map(known).set(name, JSON.parse(text) as Model)),
        reportError,
      );
    }
  }, [entries, asked]);
  return models;
}

function Example({ entry: { name, source }, model }: { entry: Entry; model?: Model }): ReactElement | null {
  if (!model) return null;
  // Some descriptions end with a shorter form of the source.
  const [about] = (model.description ?? '').split(' After ');
  return (
    <button
      onClick={() => {
        showDialog(undefined);
        void openExample(name);
      }}
    >
      <Thumbnail model={model} />
      <strong>{model.title}</strong>
      <span>{about}</span>
      {source && <span className="muted">After {source}</span>}
    </button>
  );
}

const TOPICS = Object.keys(CATALOGUE);

export function ExamplesDialog(): ReactElement {
  const [tab, setTab] = useState('0');
  const [query, setQuery] = useState('');
  const isSearching = query.trim() !== '';
  const wanted = isSearching ? ENTRIES : ENTRIES.filter(({ topic }) => topic === TOPICS[Number(tab)]);
  const models = useModels(wanted);
  const shown = wanted.filter((entry) => matches(query, entry, models.get(entry.name)));
  const cards = shown.map((entry) => <Example key={entry.name} entry={entry} model={models.get(entry.name)} />);
  return (
    <Modal title="Examples" description="Each opens as a new document. Yours stays under Documents." wide>
      <Tabs.Root className="topics" value={tab} onValueChange={setTab}>
        <input
          type="search"
          aria-label="Search the examples"
          placeholder="Search, as in “deadlock” or “Sutherland”"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
        {isSearching ? (
          <>
            <p className="muted" role="status">
              {models.size < ENTRIES.length ? 'Searching…' : `${plural(shown.length, 'example')} found.`}
            </p>
            <div className="gallery">{cards}</div>
          </>
        ) : (
          <>
            <Tabs.List aria-label="Topics">
              {TOPICS.map((topic, k) => (
                <Tabs.Trigger key={topic} value={String(k)}>
                  {topic}
                </Tabs.Trigger>
              ))}
            </Tabs.List>
            {TOPICS.map((topic, k) => (
              <Tabs.Content key={topic} value={String(k)} className="gallery">
                {cards}
              </Tabs.Content>
            ))}
          </>
        )}
      </Tabs.Root>
    </Modal>
  );
}
