import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { checkFileSize } from '../formats/files';
import { writeGarland } from '../formats/garland/write';
import { openModel } from '../formats/open';
import { InputError, messageOf } from '../model/errors';
import type { Model } from '../model/model';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'It is a folder.',
  ENOTDIR: 'A part of the path is a file, not a folder.',
  EEXIST: 'A part of the path is a file, not a folder.',
  EACCES: 'Permission denied.',
  ENOSPC: 'The disk is full.',
};
const FLUSH_AT = 1 << 16;

/** By real path, the files that this process has read, and those that it writes. No output may replace one. */
const inputs = new Set<string>();
const outputs = new Set<string>();

function explained<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`${path}: ${CAUSES[code] ?? messageOf(error)}`) : error;
  }
}

export function readBytes(path: string): Uint8Array {
  return explained(path, () => {
    const stats = statSync(path);
    checkFileSize(path, stats.size);
    if (stats.isFile()) inputs.add(realpathSync(path));
    return stats.isFile() ? readFileSync(path) : readChunks(path, (size) => (checkFileSize(path, size), true));
  });
}

/** The first bytes of an ordinary file. It gives none of a pipe, which can be read only once. */
export function readStart(path: string): Uint8Array {
  return explained(path, () =>
    existsSync(path) && statSync(path).isFile() ? readChunks(path, () => false) : new Uint8Array(),
  );
}

function readChunks(path: string, wantsMore: (size: number) => boolean): Uint8Array {
  const descriptor = openSync(path, 'r');
  const chunks: Buffer[] = [];
  const chunk = Buffer.alloc(FLUSH_AT);
  try {
    for (let size = 0, length; (length = readSync(descriptor, chunk)) > 0;) {
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      if (!wantsMore((size += length))) break;
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

/** A file that is written piece by piece. An old one stays whole until `finish`. */
export class OutputFile {
  private readonly target: string;
  /** Missing for a device or a pipe, which is written directly. */
  private readonly temporary?: string;
  private readonly descriptor: number;
  private pending = '';

  constructor(private readonly path: string) {
    if (path === '-') throw new InputError('For standard output, write /dev/stdout in place of "-".');
    // /dev/stdout may lead to an ordinary file, which the shell has open and which must not be replaced.
    const special =
      /^\/dev\/(std|fd\/)/.test(path) || explained(path, () => existsSync(path) && !statSync(path).isFile());
    this.target = !special && existsSync(path) ? realpathSync(path) : resolve(path);
    if (!special && inputs.has(this.target))
      throw new InputError(`${path}: That would write over a file that was read. Choose another name.`);
    if (!special && outputs.has(this.target)) throw new InputError(`${path}: Two outputs have this name.`);
    outputs.add(this.target);
    this.temporary = special ? undefined : `${this.target}.${process.pid}.part`;
    this.descriptor = explained(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(this.temporary ?? path, special ? 'a' : 'w');
    });
    if (this.temporary) process.once('exit', this.discard);
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_AT) this.flush();
  }

  finish(): void {
    this.flush();
    explained(this.path, () => {
      closeSync(this.descriptor);
      if (this.temporary) renameSync(this.temporary, this.target);
    });
    process.off('exit', this.discard);
  }

  private readonly discard = (): void => rmSync(this.temporary!, { force: true });

  private flush(): void {
    this.writeBytes(Buffer.from(this.pending));
    this.pending = '';
  }

  writeBytes(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;)
      done += explained(this.path, () => writeSync(this.descriptor, bytes, done));
  }
}

export function writeWhole(path: string, contents: string | Uint8Array): void {
  const file = new OutputFile(path);
  file.writeBytes(Buffer.from(contents));
  file.finish();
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
