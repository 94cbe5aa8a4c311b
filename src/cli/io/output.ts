// The files that commands write. A failure or an interruption leaves the old ones whole, and nothing beside them.
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors';
import { withPathInErrors } from './systemErrors';
import { holdSignals } from './signals';
import { ReaderGone, STANDARD_OUTPUT, takeStandardOutput, writeAll } from './streams';

const FLUSH_AT = 1 << 16;
const COPY_BYTES = 1 << 22;

/** By real path, the files that this process has read, and those that it writes. No output may replace one. */
export const inputs = new Set<string>();
const outputs = new Set<string>();
const unfinished = new Set<OutputFile>();

/** An ordinary file that is to be made or replaced. */
interface Target {
  /** As the user wrote it. */
  readonly path: string;
  readonly real: string;
  readonly old?: Stats;
}

/** New contents, complete on the disk beside their target. */
interface Staged extends Target {
  readonly part: string;
}

/** The open descriptor that a path such as /dev/stdout stands for. Opening it again would lose its position. */
function descriptorNamed(path: string): number | undefined {
  if (path === '/dev/stdout') return STANDARD_OUTPUT;
  if (path === '/dev/stderr') return 2;
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return match ? Number(match[1]) : undefined;
}

/** Follows symbolic links, also to a file that is not there yet. */
function realPathOf(path: string): string {
  const folder = realpathSync(dirname(path));
  const full = join(folder, basename(path));
  const isLink = lstatSync(full, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? realPathOf(resolve(folder, readlinkSync(full))) : full;
}

/** Nothing for a device or a pipe, which is written directly. */
function targetOf(path: string): Target | undefined {
  if (path === '-') throw new InputError('For standard output, write /dev/stdout in place of "-".');
  if (descriptorNamed(path) !== undefined) return undefined;
  return withPathInErrors(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory()) throw new InputError(`${path}: It is a folder.`);
    if (old && !old.isFile()) return undefined;
    const real = realPathOf(path);
    if (inputs.has(real))
      throw new InputError(`${path}: That would write over a file that was read. Choose another name.`);
    if (outputs.has(real)) throw new InputError(`${path}: Two outputs have this name.`);
    // Renaming would replace even a file that is protected against writing.
    if (old) accessSync(real, constants.W_OK);
    outputs.add(real);
    return { path, real, old };
  });
}

const nameBeside = ({ real }: Target): string => join(dirname(real), `garland-${randomUUID()}.part`);

function keepAccess(descriptor: number, { uid, gid, mode }: Stats): void {
  const changes = [
    () => fchownSync(descriptor, -1, gid),
    () => fchownSync(descriptor, uid, -1),
    () => fchmodSync(descriptor, mode),
  ];
  for (const change of changes) {
    try {
      change();
    } catch {
      // Only root may give a file away, and some file systems have no modes.
    }
  }
}

/** What a file is to hold, piece by piece. */
type Replacement = readonly [target: Target, pieces: Iterable<Uint8Array>];

/** Replaces all of the files, or none. */
function replaceAll(replacements: readonly Replacement[]): void {
  holdSignals();
  const staged: Staged[] = [];
  try {
    for (const [target, pieces] of replacements) {
      const file = { ...target, part: nameBeside(target) };
      withPathInErrors(target.path, () => {
        const descriptor = openSync(file.part, 'wx', target.old?.mode);
        staged.push(file);
        try {
          if (target.old) keepAccess(descriptor, target.old);
          for (const piece of pieces) writeAll(descriptor, piece);
        } finally {
          closeSync(descriptor);
        }
      });
    }
    renameAll(staged);
  } finally {
    for (const { part } of staged) rmSync(part, { force: true });
  }
}

/** Old files are set aside until the last new one is in place, so that a failure can bring them back. */
function renameAll(staged: readonly Staged[]): void {
  const done: [from: string, to: string][] = [];
  const asides: string[] = [];
  const rename = (file: Staged, from: string, to: string): void => {
    withPathInErrors(file.path, () => renameSync(from, to));
    done.push([from, to]);
  };
  try {
    for (const file of staged) {
      if (file.old && file !== staged.at(-1)) {
        const aside = nameBeside(file);
        rename(file, file.real, aside);
        asides.push(aside);
      }
      rename(file, file.part, file.real);
    }
  } catch (error) {
    for (const [from, to] of done.reverse()) renameSync(to, from);
    throw error;
  }
  for (const aside of asides) rmSync(aside);
}

/** Writes all of the files, or none. */
export function writeFiles(files: readonly (readonly [path: string, contents: string | Uint8Array])[]): void {
  const replacements: Replacement[] = [];
  for (const [path, contents] of files) {
    const target = targetOf(path);
    const bytes = Buffer.from(contents);
    if (descriptorNamed(path) === STANDARD_OUTPUT) takeStandardOutput();
    if (target) replacements.push([target, [bytes]]);
    else withPathInErrors(path, () => writeAll(openDirectly(path), bytes));
  }
  replaceAll(replacements);
}

function openDirectly(path: string): number {
  return descriptorNamed(path) ?? openSync(path, 'a');
}

/**
 * A file without a name, which the system deletes however the process ends. A handler could not do that after
 * Ctrl+C, because a simulation gives it no turn.
 */
function openNameless(target: Target): number {
  const name = nameBeside(target);
  const descriptor = openSync(name, 'wx+', 0o600);
  rmSync(name);
  return descriptor;
}

function* piecesOf(descriptor: number): Generator<Uint8Array> {
  const buffer = Buffer.alloc(COPY_BYTES);
  let position = 0;
  for (;;) {
    const length = readSync(descriptor, buffer, 0, buffer.length, position);
    if (length === 0) return;
    position += length;
    yield buffer.subarray(0, length);
  }
}

/** A file that is written piece by piece. An old one stays whole until it is finished. */
export class OutputFile {
  private readonly target?: Target;
  private readonly descriptor: number;
  private pending = '';
  private hasReader = true;

  /** With `allowsReport`, the command's report may follow the file on standard output. */
  constructor(
    private readonly path: string,
    { allowsReport = false } = {},
  ) {
    if (descriptorNamed(path) === STANDARD_OUTPUT && !allowsReport) takeStandardOutput();
    const target = targetOf(path);
    this.target = target;
    this.descriptor = withPathInErrors(path, () => (target ? openNameless(target) : openDirectly(path)));
    unfinished.add(this);
  }

  /** Finishes all of them, or none. */
  static finishAll(files: readonly OutputFile[]): void {
    for (const file of files) file.flush();
    replaceAll(files.flatMap(({ target, descriptor }) => (target ? [[target, piecesOf(descriptor)] as const] : [])));
    for (const file of files) {
      unfinished.delete(file);
      if (descriptorNamed(file.path) === undefined) closeSync(file.descriptor);
    }
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length < FLUSH_AT) return;
    this.flush();
    // The work goes on for as long as the report or another file is wanted.
    const isWanted = [...unfinished].some((file) => file.hasReader);
    if (!isWanted && this.descriptor === STANDARD_OUTPUT) throw new ReaderGone();
  }

  finish(): void {
    OutputFile.finishAll([this]);
  }

  private flush(): void {
    const bytes = Buffer.from(this.pending);
    this.pending = '';
    if (this.hasReader) this.hasReader = withPathInErrors(this.path, () => writeAll(this.descriptor, bytes));
  }
}
