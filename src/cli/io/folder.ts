// What an import may read from the disk: the folder that was named, or that of the named file, and nothing above it.
import { existsSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { CLUTTER } from '../../import/fileNames';
import { type Folder } from '../../import/folder';
import type { Opening } from '../../import/open';
import { InputError } from '../../model/errors';
import { grouped } from '../../model/names';
import { readBytes } from './files';

const MAX_ENTRIES = 50_000;

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** `path` is a file, a folder, a zip file, or a file in one, as in `models.zip/ring.madl`. */
export function openingOf(path: string): Opening {
  if (isFolder(path)) return { name: path.replace(/(.)[\\/]+$/, '$1'), folder: diskFolder(path, Infinity) };
  const insideZip = existsSync(path) ? null : /^(.*?\.zip)[\\/](.+)$/i.exec(path);
  const [, zip, entry] = insideZip ?? [];
  const name = zip ?? path;
  // The named file itself may be a link or a pipe.
  const bytes = readBytes(name);
  // The listing serves only to match references in another case. It stays shallow, as the folder may be a huge one.
  const { paths, read } = diskFolder(dirname(name), 1);
  const folder: Folder = { paths, read: (each) => (each === basename(name) ? bytes : read(each)) };
  return { name, folder, path: basename(name), entry: entry?.replaceAll('\\', '/') };
}

function diskFolder(root: string, depth: number): Folder {
  return {
    paths: () => list(root, depth),
    read(path) {
      const full = join(root, path);
      if (!existsSync(full)) return undefined;
      const inside = realpathSync(full).startsWith(join(realpathSync(root), sep));
      return inside && statSync(full).isFile() ? readBytes(full) : undefined;
    },
  };
}

/** Links are not followed. */
function list(root: string, depth: number): string[] {
  const folders = [''];
  const files: string[] = [];
  for (const folder of folders) {
    for (const entry of entriesOf(join(root, folder))) {
      const path = folder + entry.name;
      if (entry.isFile()) files.push(path);
      else if (entry.isDirectory() && !CLUTTER.test(`${path}/`) && path.split('/').length <= depth)
        folders.push(`${path}/`);
    }
    if (files.length + folders.length <= MAX_ENTRIES) continue;
    if (depth < Infinity) break;
    throw new InputError(`The folder has more entries than the limit of ${grouped(MAX_ENTRIES)}.`);
  }
  return files;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
