// A document in the fragment of an address: `#garland=1.LENGTH.DATA`, where DATA is gzipped JSON in base64url.
// Later releases must be able to read what is written here.
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { PREFIX } from './linkPrefix';

/** What the sender was looking at. */
export interface LinkedView {
  readonly module: string;
  readonly instance?: string;
  readonly cycle: number;
}

const VERSION = '1';
/** Browsers take far more, but mail and chat programs cut longer addresses short. */
export const MAX_LINK_LENGTH = 32_000;
const MAX_UNPACKED_BYTES = 64 * 2 ** 20;
const ADVICE = 'Ask its sender for the file instead.';

async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  stream: CompressionStream | DecompressionStream,
): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    chunks.push(read.value);
    size += read.value.length;
    if (size > MAX_UNPACKED_BYTES)
      throw new InputError(`This link holds more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB.`);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function toBase64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64Url(data: string): Uint8Array<ArrayBuffer> {
  const binary = atob(data.replaceAll('-', '+').replaceAll('_', '/'));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

export async function writeLink(model: Model, view: LinkedView): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ ...view, model }));
  const data = toBase64Url(await transform(json, new CompressionStream('gzip')));
  return `${PREFIX}${VERSION}.${data.length}.${data}`;
}

/** The model comes as the bytes of a file, which have yet to be checked like any other. */
export async function readLink(fragment: string): Promise<{ file: Uint8Array; view: LinkedView }> {
  // Mail programs break long lines, and a sentence may put a full stop after the address.
  const [version, length, data = ''] = fragment
    .slice(PREFIX.length)
    .replace(/\s|%(0A|0D|20)/gi, '')
    .split('.');
  if (Number(version) > Number(VERSION)) throw new InputError(`This link was made by a later Garland. ${ADVICE}`);
  if (!length || data.length < Number(length)) throw new InputError(`This link was cut short. ${ADVICE}`);
  try {
    const bytes = await transform(fromBase64Url(data.slice(0, Number(length))), new DecompressionStream('gzip'));
    const contents = JSON.parse(new TextDecoder().decode(bytes)) as Record<string, unknown>;
    const { model = null, module, instance, cycle } = contents;
    return {
      file: new TextEncoder().encode(JSON.stringify(model)),
      view: {
        module: String(module),
        instance: typeof instance === 'string' ? instance : undefined,
        cycle: Number.isSafeInteger(cycle) ? (cycle as number) : 0,
      },
    };
  } catch (error) {
    throw new InputError(`${error instanceof InputError ? error.message : 'This link is damaged.'} ${ADVICE}`);
  }
}
