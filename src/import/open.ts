// Opens a file of any format, with the files that it needs. See docs/importing.md.
import { InputError } from '../model/errors';
import { grouped } from '../model/names';
import { openModel, type Opened } from '../file/open';
import { decodeText } from '../text/decode';
import { isZip, readZip, type Unpacked } from './archive';
import { baseName, CLUTTER, MAX_FILES, MODEL_FILE, SURE_MODEL_FILE } from './fileNames';
import { cached, locate, readListed, type Folder } from './folder';
import { within, type Linked } from './format';
import { entryOf } from './maps';
import { recognise, type Recognised } from './recognise';
import { isWorkcraft } from './workcraft/import';

const NAMES_SHOWN = 12;

/** The import can go on once the user has added files, or has chosen one. */
export class Question extends InputError {
  constructor(
    readonly wants: 'files' | 'choice',
    readonly paths: readonly string[],
    message: string,
    /** The file that needs the missing ones. */
    readonly main?: string,
  ) {
    super(message);
  }
}

export interface Opening {
  /** What messages call the file or the folder. */
  readonly name: string;
  readonly folder: Folder;
  /** The file to open. Without it, that is the one model which no other uses. */
  readonly path?: string;
  /** The file to open inside a zip file. */
  readonly entry?: string;
}

export interface OpenedFiles extends Opened {
  /** The files that it was read from, by path, with the main one first. */
  readonly sources: ReadonlyMap<string, Uint8Array>;
}

export function openFiles(opening: Opening): OpenedFiles {
  try {
    return openIn(opening, { bytes: 0 });
  } catch (error) {
    // Each sort of nesting has a limit, but several sorts together can still overflow the stack.
    if (!/call stack|recursion/.test(String(error)) || error instanceof InputError) throw error;
    throw new InputError(`${opening.name}: The file is nested too deeply.`);
  }
}

function openIn({ name, path, entry, ...rest }: Opening, unpacked: Unpacked): OpenedFiles {
  const folder = cached(rest.folder);
  const main = path ?? within(name, () => findMain(folder, unpacked));
  const shown = path === undefined ? `${name}: ${main}` : name;
  const bytes = within(shown, () => folder.read(main));
  if (!bytes) throw new InputError(`${shown}: There is no such file.`);
  // Only the outermost zip file is a folder, so one that holds itself ends here.
  const archive = isZip(bytes) && unpacked.bytes === 0 ? within(shown, () => readZip(bytes, unpacked)) : undefined;
  if (archive && !within(shown, () => isWorkcraft(archive))) {
    const inner = { name: entry === undefined ? shown : `${shown}/${entry}`, folder: archive, path: entry };
    return { ...openIn(inner, unpacked), imported: true };
  }
  const first = within(shown, () => recognise(main, bytes, unpacked));
  if (!first) return { ...openModel(shown, bytes), sources: new Map([[main, bytes]]) };
  return within(shown, () => {
    const files = link(main, first, folder, unpacked);
    return {
      ...first.format.convert(files),
      imported: true,
      sources: new Map(files.map((file) => [file.path, readListed(folder, file.path)])),
    };
  });
}

function listed(paths: readonly string[]): string {
  const more = paths.length > NAMES_SHOWN ? `, and ${grouped(paths.length - NAMES_SHOWN)} more` : '';
  return `${paths.slice(0, NAMES_SHOWN).join(', ')}${more}`;
}

/** The main file, and then all that it refers to, directly or through others. */
function link(main: string, { format, content }: Recognised, folder: Folder, unpacked: Unpacked): Linked<unknown>[] {
  const start = { path: main, content, companions: new Map<string, Linked<unknown>>() };
  const files = new Map([[main, start]]);
  const missing = new Set<string>();
  for (const file of files.values()) {
    for (const reference of new Set(format.references(file.content))) {
      const path = locate(reference, file.path, main, folder);
      if (path === undefined) missing.add(/^[\\/.]|[:\\]/.test(reference) ? baseName(reference) : reference);
      if (files.size + missing.size > MAX_FILES) throw tooManyFiles();
      if (path === undefined) continue;
      if (!files.has(path)) {
        const found = within(path, () => recognise(path, readListed(folder, path), unpacked));
        if (found?.format !== format) throw new InputError(`It uses ${path}, which is no file of ${format.title}.`);
        files.set(path, { path, content: found.content, companions: new Map() });
      }
      file.companions.set(reference, entryOf(files, path));
    }
  }
  if (missing.size === 0) return [...files.values()];
  const cause = `It needs ${listed([...missing])}, which ${missing.size > 1 ? 'are' : 'is'} not beside it.`;
  throw new Question('files', [...missing], cause, main);
}

function tooManyFiles(): InputError {
  return new InputError(`There are more model files than the limit of ${grouped(MAX_FILES)}.`);
}

/** A model's name usually says so. BookSim's and Noxim's files have any name, and may lie beside JSON of other sorts. */
function candidatesIn(folder: Folder, unpacked: Unpacked): { candidates: string[]; isOnlyNamed: boolean } {
  const visible = folder.paths().filter((path) => !CLUTTER.test(path));
  const named = visible.filter((path) => MODEL_FILE.test(path));
  const isPlainJson = (path: string): boolean => {
    if (SURE_MODEL_FILE.test(path)) return false;
    try {
      const bytes = readListed(folder, path);
      return !recognise(path, bytes, unpacked) && !/"(format|modules)"/.test(decodeText(bytes));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return false;
    }
  };
  const byContent = named.length < visible.length && named.length <= MAX_FILES && named.every(isPlainJson);
  return { candidates: (byContent ? visible : named).toSorted(), isOnlyNamed: !byContent && named.length === 1 };
}

/** The one model in the folder that no other refers to. */
function findMain(folder: Folder, unpacked: Unpacked): string {
  const { candidates, isOnlyNamed } = candidatesIn(folder, unpacked);
  if (candidates.length > MAX_FILES) throw tooManyFiles();
  const used = new Set<string | undefined>();
  const faults = new Map<string, string>();
  const models = candidates.filter((path) => {
    const bytes = readListed(folder, path);
    try {
      const found = recognise(path, bytes, unpacked);
      if (!found) openModel(path, bytes);
      for (const reference of new Set(found?.format.references(found.content)))
        used.add(locate(reference, path, path, folder));
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.set(path, error.message.startsWith(`${path}: `) ? error.message : `${path}: ${error.message}`);
      // A model with a fault stays a candidate, so that opening it names the fault.
      return isOnlyNamed || SURE_MODEL_FILE.test(path);
    }
  });
  const roots = models.filter((path) => !used.has(path));
  const choices = roots.length > 0 ? roots : models;
  if (choices.length === 1) return choices[0];
  if (choices.length === 0) throw new InputError('It holds no model in a format that Garland opens.');
  // If the main file is damaged, its parts look like models of their own.
  const fault = choices.map((path) => faults.get(path)).find(Boolean);
  const damage = fault === undefined ? '' : ` One cannot be read. ${fault}`;
  throw new Question('choice', choices, `It holds several models. Add one to the path: ${listed(choices)}.${damage}`);
}
