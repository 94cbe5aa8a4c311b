// Turns a file's bytes into text, and says clearly why when they are none.
import { InputError } from '../model/errors';

const LINE_END = /\r\n?|\n/;
/** With the bytes that their files start with. */
const COMPRESSORS = [
  ['gzip', 0x1f, 0x8b],
  ['bzip2', 0x42, 0x5a, 0x68],
  ['xz', 0xfd, 0x37, 0x7a],
  ['7-Zip', 0x37, 0x7a, 0xbc],
] as const;

function refuseOtherFiles(bytes: Uint8Array): void {
  const compressor = COMPRESSORS.find(([, ...magic]) => magic.every((byte, k) => bytes[k] === byte))?.[0];
  if (compressor)
    throw new InputError(`This is not a text file: it is compressed with ${compressor}. Unpack it first.`);
  const isTar = new TextDecoder().decode(bytes.subarray(257, 262)) === 'ustar' && bytes[99] === 0;
  if (isTar) throw new InputError('This is not a text file: it is a tar archive. Unpack it first, or use a zip file.');
  const isUtf32 = ['255,254,0,0', '0,0,254,255'].includes(bytes.subarray(0, 4).join());
  if (isUtf32) throw new InputError('The text is in UTF-32. Save the file as UTF-8.');
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes a file as UTF-8, or as UTF-16 if it has that byte-order mark or starts like it. */
export function decodeText(bytes: Uint8Array): string {
  refuseOtherFiles(bytes);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    if (/(?!\s)\p{Cc}/u.test(lenient))
      throw new InputError('This is not a text file. If it is compressed, unpack it first.');
    const fault = lenient.indexOf('\ufffd');
    const line = lenient.slice(0, fault).split(LINE_END).length;
    if (fault === lenient.length - 1)
      throw new InputError(`line ${line}: The file ends in the middle of a character. It may have been cut off.`);
    throw new InputError(`line ${line}: The text is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
}

/** As in `line 3, column 14`. */
export function describeOffset(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(LINE_END);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}
