import { strToU8, zipSync } from 'fflate';

/** A fixed date, so that the same files give the same archive. */
const MODIFIED = new Date(2020, 0, 1);

export function zipFiles(files: ReadonlyMap<string, string>): Uint8Array {
  return zipSync(Object.fromEntries([...files].map(([name, text]) => [name, strToU8(text)])), { mtime: MODIFIED });
}
