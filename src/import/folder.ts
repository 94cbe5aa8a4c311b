// The files that an import may read, and how a reference in one finds another.
import { InputError } from '../model/errors';
import { MAX_FILE_BYTES } from '../file/limits';
import { baseName } from './fileNames';

/** The files that an import may read. Paths are relative, with `/`, and never lead outside. */
export interface Folder {
  paths(): readonly string[];
  read(path: string): Uint8Array | undefined;
}

export function folderOf(files: ReadonlyMap<string, Uint8Array>): Folder {
  return { paths: () => [...files.keys()], read: (path) => files.get(path) };
}

/** Nothing if the reference is absolute or climbs out of the folder. */
function beside(from: string, reference: string): string | undefined {
  if (/^([\\/]|\w:)/.test(reference)) return undefined;
  const parts = from.split('/').slice(0, -1);
  for (const part of reference.split(/[\\/]/)) {
    if (part === '' || part === '.') continue;
    if (part !== '..') parts.push(part);
    else if (parts.length > 0) parts.pop();
    else return undefined;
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
export function cached(folder: Folder): Folder {
  const known = new Map<string, Uint8Array | undefined>();
  let total = 0;
  let paths: readonly string[] | undefined;
  return {
    paths: () => (paths ??= folder.paths()),
    read(path) {
      if (known.has(path)) return known.get(path);
      const bytes = folder.read(path);
      known.set(path, bytes);
      total += bytes?.length ?? 0;
      if (total > MAX_FILE_BYTES)
        throw new InputError(`The files together are larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
      return bytes;
    },
  };
}

/** For a file that was listed or located. It may have been deleted since. */
export function readListed(folder: Folder, path: string): Uint8Array {
  const bytes = folder.read(path);
  if (!bytes) throw new InputError(`${path}: There is no such file.`);
  return bytes;
}
