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
  readonly encrypted: boolean;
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
    read(path) {
      const entry = entries.get(path);
      return entry && unpack(path, entry, unpacked);
    },
  };
}

const damaged = (): InputError => new InputError('The zip file is damaged. It may have been cut off.');

/** Reads the central directory, which the record at the end of the file points to. */
function entriesOf(bytes: Uint8Array): Map<string, Entry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const uint16 = (at: number): number => {
    if (at < 0 || at + 2 > bytes.length) throw damaged();
    return view.getUint16(at, true);
  };
  const uint32 = (at: number): number => uint16(at) + uint16(at + 2) * 2 ** 16;
  let end = bytes.length - 22;
  while (uint32(end) !== END_MARK) end--;
  if (uint16(end + 10) === 0xffff || uint32(end + 16) === 0xffffffff)
    throw new InputError('This is a ZIP64 file, which Garland cannot read. Unpack it first.');
  const entries = new Map<string, Entry>();
  let at = uint32(end + 16);
  for (let left = uint16(end + 10); left > 0; left--) {
    if (uint32(at) !== ENTRY_MARK) throw damaged();
    const path = new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + uint16(at + 28))).replaceAll('\\', '/');
    const header = uint32(at + 42);
    const start = header + 30 + uint16(header + 26) + uint16(header + 28);
    const packed = bytes.subarray(start, start + uint32(at + 20));
    if (!path.endsWith('/'))
      entries.set(path.replace(/^\.\//, ''), {
        encrypted: uint16(at + 8) % 2 === 1,
        method: uint16(at + 10),
        checksum: uint32(at + 16),
        packed,
      });
    at += 46 + uint16(at + 28) + uint16(at + 30) + uint16(at + 32);
  }
  return entries;
}

function unpack(path: string, { encrypted, method, checksum, packed }: Entry, unpacked: Unpacked): Uint8Array {
  if (encrypted) throw new InputError(`"${path}" in the zip file needs a password. Unpack it first.`);
  if (method !== STORED && method !== DEFLATED)
    throw new InputError(`"${path}" in the zip file is packed by a method that Garland lacks. Unpack it first.`);
  const chunks: Uint8Array[] = [];
  const keep = (chunk: Uint8Array): void => {
    chunks.push(chunk);
    unpacked.bytes += chunk.length;
    if (unpacked.bytes > MAX_FILE_BYTES)
      throw new InputError(`The zip file unpacks to more than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
  };
  if (method === STORED) keep(packed);
  else inflate(packed, keep);
  const whole = concatenate(chunks);
  if (crc32(whole) !== checksum) throw damaged();
  return whole;
}

function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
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
