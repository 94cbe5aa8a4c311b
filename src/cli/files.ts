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
import { dirname } from 'node:path';
import { checkFileSize } from '../formats/files';
import { InputError, messageOf } from '../model/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'It is a folder.',
  ENOTDIR: 'A part of the path is a file, not a folder.',
  EEXIST: 'A part of the path is a file, not a folder.',
  EACCES: 'Permission denied.',
  ENOSPC: 'The disk is full.',
};
const FLUSH_AT = 1 << 16;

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
    // /dev/stdout may lead to an ordinary file, which the shell has open and which must not be replaced.
    const special =
      /^\/dev\/(std|fd\/)/.test(path) || explained(path, () => existsSync(path) && !statSync(path).isFile());
    this.target = !special && existsSync(path) ? realpathSync(path) : path;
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
