// Reads and writes whole files.
import { closeSync, existsSync, openSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { checkFileSize } from '../../file/limits';
import { writeGarland } from '../../file/write';
import { openModel } from '../../file/open';
import type { Model } from '../../model/model';
import { withPathInErrors } from './systemErrors';
import { inputs, writeFiles } from './output';

export { OutputFile, writeFiles } from './output';

const CHUNK_BYTES = 1 << 16;

export function readBytes(path: string): Uint8Array {
  return withPathInErrors(path, () => {
    const stats = statSync(path);
    checkFileSize(path, stats.size);
    if (stats.isFile()) {
      inputs.add(realpathSync(path));
      return readFileSync(path);
    }
    // A pipe has no size in advance, so the limit is checked as it is read.
    return readChunks(path, (size) => {
      checkFileSize(path, size);
      return true;
    });
  });
}

/** The first bytes of an ordinary file. It gives none of a pipe, which can be read only once. */
export function readStart(path: string): Uint8Array {
  return withPathInErrors(path, () =>
    existsSync(path) && statSync(path).isFile() ? readChunks(path, () => false) : new Uint8Array(),
  );
}

function readChunks(path: string, wantsMore: (size: number) => boolean): Uint8Array {
  const descriptor = openSync(path, 'r');
  const chunks: Buffer[] = [];
  const chunk = Buffer.alloc(CHUNK_BYTES);
  try {
    let size = 0;
    do {
      const length = readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      size += length;
    } while (wantsMore(size));
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

export function writeWhole(path: string, contents: string | Uint8Array): void {
  writeFiles([[path, contents]]);
}

/** As `writeWhole`, for a model file. It may take the place of the model file that it was made from. */
export function writeModel(path: string, model: Model): void {
  if (isModelFile(path)) inputs.delete(realpathSync(path));
  writeWhole(path, writeGarland(model));
}

function isModelFile(path: string): boolean {
  try {
    return statSync(path).isFile() && inputs.has(realpathSync(path)) && !openModel(path, readBytes(path)).imported;
  } catch {
    return false;
  }
}
