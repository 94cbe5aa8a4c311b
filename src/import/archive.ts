// Reads a zip file. Entries are unpacked only when they are needed, and the sizes that they claim are not trusted.
import { Inflate } from 'fflate';
import { InputError } from '../model/errors';
import { MAX_FILE_BYTES } from '../file/limits';
import type { Folder } from './folder';

const END_MARK = 0x06054b50;
const ENTRY_MARK = 0x02014b50;
const STORED = 0;
const DEFLATED = 8;
/** Deflate grows by about 1,000 at most, so one step cannot overshoot the limit by much. */
const STEP_BYTES = 8192;

interface Entry {
  readonly locked: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly packed: Uint8Array;
}

/** What has been unpacked for one opening, from all of its zip files. */
export interface Unpacked {
  bytes: number;
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8;
}

export function readZip(bytes: Uint8Array, unpacked: Unpacked): Folder {
  const entries = entriesOf(bytes);
  return {
    paths: () => [...entries.keys()],
    read: (path) => (entries.has(path) ? unpack(path, entries.get(path)!, unpacked) : undefined),
  };
}

const damaged = (): InputError => new InputError('The zip file is damaged. It may have been cut off.');

function entriesOf(bytes: Uint8Array): Map<string, Entry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => {
    if (at < 0 || at + 2 > bytes.length) throw damaged();
    return view.getUint16(at, true);
  };
  const long = (at: number): number => short(at) + short(at + 2) * 2 ** 16;
  let end = bytes.length - 22;
  while (long(end) !== END_MARK) end--;
  if (short(end + 10) === 0xffff || long(end + 16) === 0xffffffff)
    throw new InputError('This is a ZIP64 file, which Garland cannot read. Unpack it first.');
  const entries = new Map<string, Entry>();
  for (let left = short(end + 10), at = long(end + 16); left > 0; left--) {
    if (long(at) !== ENTRY_MARK) throw damaged();
    const path = new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + short(at + 28))).replaceAll('\\', '/');
    const header = long(at + 42);
    const start = header + 30 + short(header + 26) + short(header + 28);
    const packed = bytes.subarray(start, start + long(at + 20));
    if (!path.endsWith('/'))
      entries.set(path.replace(/^\.\//, ''), {
        locked: short(at + 8) % 2 === 1,
        method: short(at + 10),
        checksum: long(at + 16),
        packed,
      });
    at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
  }
  return entries;
}

function unpack(path: string, { locked, method, checksum, packed }: Entry, unpacked: Unpacked): Uint8Array {
  if (locked) throw new InputError(`"${path}" in the zip file needs a password. Unpack it first.`);
  if (method !== STORED && method !== DEFLATED)
    throw new InputError(`"${path}" in the zip file is packed by a method that Garland lacks. Unpack it first.`);
  const chunks: Uint8Array[] = [];
  const keep = (chunk: Uint8Array): void => {
    chunks.push(chunk);
    if ((unpacked.bytes += chunk.length) > MAX_FILE_BYTES)
      throw new InputError(`The zip file unpacks to more than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
  };
  if (method === STORED) keep(packed);
  else inflate(packed, keep);
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  if (crc32(whole) !== checksum) throw damaged();
  return whole;
}

function inflate(packed: Uint8Array, keep: (chunk: Uint8Array) => void): void {
  const stream = new Inflate(keep);
  try {
    for (let at = 0; at < packed.length; at += STEP_BYTES)
      stream.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
