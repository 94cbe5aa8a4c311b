// The user's libraries in the palette, and the marks on modules that can be updated.
import { FileUp, Trash2 } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';
import { isCopyFrom, outdatedWithin } from '../../edit/libraries/origins';
import { getOrCreate } from '../../model/maps';
import type { Model, Module } from '../../model/model';
import type { Part } from '../canvas/adding';
import { askForFiles } from '../files/gather';
import { useDocument } from '../state/document';
import { useLibraries, type AddedLibrary } from '../state/libraries';
import { reportError } from '../state/notices';
import { showDialog } from '../state/screen';
import { IconButton } from '../widgets/IconButton';
import { addLibrary, removeLibrary } from './shelf';

interface Props {
  /** What makes a button place a part, by a click or a drag. */
  placeable(part: Part): ComponentProps<'button'>;
}

const known = new WeakMap<Model, Map<AddedLibrary, Module[]>>();

function useOutdated(library: AddedLibrary): Module[] {
  const model = useDocument((state) => state.model);
  const byLibrary = getOrCreate(known, model, () => new Map<AddedLibrary, Module[]>());
  return getOrCreate(byLibrary, library, () =>
    model.modules.filter(
      (module) => isCopyFrom(module, library) && outdatedWithin(model, module.name, library).length > 0,
    ),
  );
}

function UpdateButton(props: { library: AddedLibrary; copies: readonly Module[]; label: string }): ReactElement | null {
  const { library, copies, label } = props;
  if (copies.length === 0) return null;
  const open = (): void =>
    showDialog({ kind: 'update', library: library.name, copies: copies.map(({ name }) => name) });
  return (
    <button className="badge update" aria-label={label} title={`"${library.name}" has a newer version`} onClick={open}>
      Update
    </button>
  );
}

function CopyUpdate({ library, name }: { library: AddedLibrary; name: string }): ReactElement {
  const copies = useOutdated(library).filter((copy) => copy.name === name);
  return <UpdateButton library={library} copies={copies} label={`Update ${name}`} />;
}

/** Beside a module of the document, if its library has another version of it. */
export function ModuleUpdate({ name, from }: { name: string; from: string }): ReactElement | null {
  const library = useLibraries(({ libraries }) => libraries.find((each) => each.name === from));
  return library ? <CopyUpdate library={library} name={name} /> : null;
}

function OneLibrary({ library, placeable }: Props & { library: AddedLibrary }): ReactElement {
  const { name, fileName, time, model } = library;
  const outdated = useOutdated(library);
  const replace = async (): Promise<void> => {
    const [file] = await askForFiles();
    if (file) await addLibrary(file, name);
  };
  return (
    <details open className="added-library">
      <summary className="clip" title={`${fileName}, read on ${new Date(time).toLocaleString()}`}>
        {name}
      </summary>
      <ul aria-label={`Library: ${name}`}>
        {model.modules.map((module) => (
          <li key={module.name} className="row">
            <button
              className="list-button"
              title={module.description}
              {...placeable({ source: 'library', library: name, name: module.name })}
            >
              <span className="clip">{module.name}</span>
              {outdated.some(({ origin }) => origin?.module === module.name) && <span className="muted">newer</span>}
            </button>
          </li>
        ))}
      </ul>
      <div className="row end">
        <UpdateButton library={library} copies={outdated} label={`Update all from ${name}`} />
        <IconButton icon={FileUp} label={`Read a newer file of ${name}`} onClick={() => replace().catch(reportError)} />
        <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => removeLibrary(library).catch(reportError)} />
      </div>
    </details>
  );
}

export function AddedLibraries({ placeable }: Props): ReactElement {
  const libraries = useLibraries((state) => state.libraries);
  return (
    <>
      {libraries.map((library) => (
        <OneLibrary key={library.name} library={library} placeable={placeable} />
      ))}
    </>
  );
}
