// Everything but a plain model file. It is loaded only when a command names one.
import { zipSync } from 'fflate';
import { openFiles } from '../../import/open';
import type { Opened } from '../../file/open';
import { openingOf } from './folder';

export function openPath(path: string): Opened {
  return openFiles(openingOf(path));
}

/** The file itself if it stands alone, else a zip file of it and those that it needs. */
export function bundle(path: string): Uint8Array {
  const opening = openingOf(path);
  const { sources } = openFiles(opening);
  if (sources.size === 1 && opening.path !== undefined && opening.entry === undefined) return [...sources.values()][0];
  return zipSync(Object.fromEntries(sources), { level: 0 });
}
