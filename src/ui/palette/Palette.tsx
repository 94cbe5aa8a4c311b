import { Eye, Plus } from 'lucide-react';
import { useState, type ComponentProps, type KeyboardEvent, type ReactElement } from 'react';
import { FIRST_TOPIC, LATER_TITLES } from '../../library/contents';
import { emptyModel } from '../../model/model';
import { BEYOND_ONE_CLOCK, PRIMITIVES } from '../../primitives/registry';
import { templateOf, type Part } from '../canvas/adding';
import { DRAW } from '../editing/draw';
import { MODULES, openFromLibrary } from '../editing/modules';
import { ADD_LIBRARY } from '../libraries/commands';
import { AddedLibraries, ModuleUpdate } from '../libraries/slots';
import { PALETTE_SEARCH_ID } from '../state/panels';
import { useDocument } from '../state/document';
import { useLibraries } from '../state/libraries';
import { openModule } from '../state/navigation';
import { loadTopics, useTopics } from '../state/topics';
import { CommandButton } from '../widgets/CommandButton';
import { IconButton } from '../widgets/IconButton';
import { onDemand } from '../widgets/onDemand';
import { SymbolIcon } from '../widgets/pictures';
import { draggable, placeable, placing } from './placing';

const NO_MODULES = emptyModel();

const SearchResults = onDemand('The search', async () => (await import('./SearchResults')).SearchResults);

function ModuleList(): ReactElement {
  const modules = useDocument((state) => state.model.modules);
  const top = useDocument((state) => state.model.top);
  const current = useDocument((state) => state.location.module);
  return (
    <ul aria-label="Modules">
      {modules.map(({ name, description, origin }) => (
        <li key={name} className="row">
          <button
            className="list-button"
            title={description}
            aria-current={name === current}
            onClick={() => openModule(name)}
            {...draggable({ source: 'document', name })}
          >
            <span className="clip">{name}</span>
            {name === top && <span className="muted">top</span>}
          </button>
          {origin && <ModuleUpdate name={name} from={origin.library} />}
          {name !== current && name !== top && (
            <IconButton icon={Plus} label={`Place ${name}`} onClick={placing({ source: 'document', name })} />
          )}
        </li>
      ))}
    </ul>
  );
}

function Symbols({ kinds }: { kinds: readonly { kind: string; title: string; help: string }[] }): ReactElement {
  return (
    <div className="symbols">
      {kinds.map(({ kind, title, help }) => {
        const part: Part = { source: 'primitive', name: kind };
        return (
          <button key={kind} title={help} onClick={placing(part)} {...draggable(part)}>
            <SymbolIcon node={templateOf(part)} model={NO_MODULES} />
            {title}
          </button>
        );
      })}
    </div>
  );
}

export function Palette(): ReactElement {
  const [search, setSearch] = useState('');
  const isSearching = search.trim() !== '';
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const best = event.currentTarget.parentElement?.querySelector<HTMLElement>('.found button');
    if (event.key === 'Escape' && search !== '') setSearch('');
    else if (event.key === 'ArrowDown') best?.focus();
    else if (event.key === 'Enter') best?.click();
    else return;
    event.preventDefault();
  };
  return (
    <aside className="palette" aria-label="Palette">
      <input
        id={PALETTE_SEARCH_ID}
        type="search"
        aria-label="Search for a part"
        placeholder="Search"
        value={search}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => setSearch(target.value)}
        onKeyDown={onKeyDown}
      />
      {isSearching && <SearchResults search={search} />}
      <div hidden={isSearching}>
        <Shelves />
      </div>
    </aside>
  );
}

function Shelves(): ReactElement {
  const hasLibraries = useLibraries(({ libraries }) => libraries.length > 0);
  return (
    <>
      <div className="heading">
        <h2>Primitives</h2>
        <CommandButton command={DRAW.note} />
        <CommandButton command={DRAW.frame} />
      </div>
      <Symbols
        kinds={[...PRIMITIVES.values()].filter(({ kind }) => !BEYOND_ONE_CLOCK.some((other) => other.kind === kind))}
      />
      <details className="more-symbols">
        <summary>Beyond one clock</summary>
        <Symbols kinds={BEYOND_ONE_CLOCK} />
      </details>
      <div className="heading">
        <h2>Modules</h2>
        <CommandButton command={MODULES.new} />
      </div>
      <ModuleList />
      <div className="heading">
        <h2>Library</h2>
        <CommandButton command={ADD_LIBRARY} />
      </div>
      {hasLibraries && <AddedLibraries placeable={placeable} />}
      <Topic title={FIRST_TOPIC.title} open />
      {LATER_TITLES.map((title) => (
        <Topic key={title} title={title} onToggle={loadTopics} />
      ))}
    </>
  );
}

function Topic({ title, ...details }: ComponentProps<'details'>): ReactElement {
  const topic = useTopics(({ topics }) => topics.find((each) => each.title === title));
  return (
    <details {...details}>
      <summary>{title}</summary>
      <ul aria-label={`Library: ${title}`}>
        {topic?.modules.map(({ name, description }) => (
          <li key={name} className="row">
            <button
              className="list-button"
              title={description}
              onClick={placing({ source: 'library', name })}
              {...draggable({ source: 'library', name })}
            >
              <span className="clip">{name}</span>
            </button>
            <IconButton icon={Eye} label={`Look inside ${name}`} onClick={() => openFromLibrary(name)} />
          </li>
        ))}
      </ul>
    </details>
  );
}
