import { Tabs } from 'radix-ui';
import { useEffect, useState, type ReactElement } from 'react';
import type { Model } from '../../model/model';
import { reportError } from '../state/notices';
import { showDialog } from '../state/screen';
import { Modal } from '../widgets/Modal';
import { Thumbnail } from '../widgets/Thumbnail';
import { CATALOGUE } from './catalogue';
import { openExample, readExample } from './examples';

function Example({ name, source }: { name: string; source: string }): ReactElement | null {
  const [model, setModel] = useState<Model>();
  useEffect(() => {
    readExample(name).then((text) => setModel(JSON.parse(text) as Model), reportError);
  }, [name]);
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

export function ExamplesDialog(): ReactElement {
  return (
    <Modal title="Examples" description="Each opens as a new document. Yours stays under Documents." wide>
      <Tabs.Root className="topics" defaultValue="0">
        <Tabs.List aria-label="Topics">
          {Object.keys(CATALOGUE).map((topic, k) => (
            <Tabs.Trigger key={topic} value={String(k)}>
              {topic}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {Object.values(CATALOGUE).map((examples, k) => (
          <Tabs.Content key={k} value={String(k)} className="gallery">
            {Object.entries(examples).map(([name, source]) => (
              <Example key={name} name={name} source={source} />
            ))}
          </Tabs.Content>
        ))}
      </Tabs.Root>
    </Modal>
  );
}
