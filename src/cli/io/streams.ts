// Writing to open files and pipes, so that no failure goes unseen.
import { fstatSync, writeSync } from 'node:fs';
import { InputError } from '../../model/errors';
import { causeOf } from './systemErrors';

export const STANDARD_OUTPUT = 1;
const RETRY_MS = 1;

/** Nobody reads what the command writes any more, as after `| head`. That is no fault. */
export class ReaderGone extends Error {}

export class StandardOutputError extends InputError {
  constructor(cause: NodeJS.ErrnoException) {
    super(`Standard output: ${causeOf(cause)}`);
  }
}

/** Gives false if it is a pipe whose reader has gone. */
export function writeAll(descriptor: number, bytes: Uint8Array): boolean {
  let done = 0;
  while (done < bytes.length) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (isReaderGone(code)) return false;
      if (code !== 'EAGAIN') throw error;
      // The pipe is full, and its reader needs a moment.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
  return true;
}

export function isReaderGone(code?: string): boolean {
  return code === 'EPIPE' || code === 'ECONNRESET';
}

let outputTaken = false;

/** Notes that a file goes to standard output, which a report for people would spoil. */
export function takeStandardOutput(): void {
  outputTaken = true;
}

export function isStandardOutputTaken(): boolean {
  return outputTaken;
}

export function printLine(text: string): void {
  // Node's own stream does not notice when a file takes only a part of the text, as on a disk that fills up.
  if (!fstatSync(STANDARD_OUTPUT).isFile()) return console.log(text);
  try {
    writeAll(STANDARD_OUTPUT, Buffer.from(`${text}\n`));
  } catch (error) {
    throw new StandardOutputError(error as NodeJS.ErrnoException);
  }
}
