import { InputError } from '../model/errors';
import { MAX_FILE_BYTES } from '../file/limits';

/** The files that an import may read. Paths are relative, with `/`, and never lead outside. */
export interface Folder {
  paths(): readonly string[];
  read(path: string): Uint8Array | undefined;
}

export const MAX_FILES = 2000;
export const MODEL_FILE = /\.(wck|f?json|work|madl)$/i;
/** What macOS, git and npm leave in folders. */
export const CLUTTER = /(^|\/)(\.[^/]|__MACOSX\/|node_modules\/)/;

export function folderOf(files: ReadonlyMap<string, Uint8Array>): Folder {
  return { paths: () => [...files.keys()], read: (path) => files.get(path) };
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** Nothing if the reference is absolute or climbs out of the folder. */
function beside(from: string, reference: string): string | undefined {
  if (/^([\\/]|\w:)/.test(reference)) return undefined;
  const parts = from.split('/').slice(0, -1);
  for (const part of reference.split(/[\\/]/)) {
    if (part === '..' && parts.pop() === undefined) return undefined;
    if (!['', '.', '..'].includes(part)) parts.push(part);
  }
  return parts.join('/');
}

/** Windows and macOS ignore case, and macOS stores accents apart from their letters. */
const folded = (path: string): string => path.normalize().toLowerCase();

/**
 * The file that a reference in `from` means. Its path may be one of the author's machine, and files that were
 * chosen one by one have no folders, so the last resort is a file of that name beside `from`.
 */
export function locate(reference: string, from: string, main: string, folder: Folder): string | undefined {
  const wanted = [beside(from, reference), beside(main, reference), beside(from, baseName(reference))].filter(
    (path) => path !== undefined,
  );
  const exact = wanted.find((path) => folder.read(path));
  if (exact !== undefined) return exact;
  const spellings = new Set(wanted.map(folded));
  return folder.paths().find((path) => spellings.has(folded(path)));
}

/** Reads each file once, and no more in all than one file may hold. */
export function remembering(folder: Folder): Folder {
  const known = new Map<string, Uint8Array | undefined>();
  let total = 0;
  let paths: readonly string[] | undefined;
  return {
    paths: () => (paths ??= folder.paths()),
    read(path) {
      if (known.has(path)) return known.get(path);
      known.set(path, folder.read(path));
      if ((total += known.get(path)?.length ?? 0) > MAX_FILE_BYTES)
        throw new InputError(`The files together are larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
      return known.get(path);
    },
  };
}
