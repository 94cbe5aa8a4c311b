// Tells a file's format from its content.
import { InputError } from '../model/errors';
import { parseJson } from '../text/json';
import { looksLikeOurs } from '../file/open';
import { isMarkup } from '../file/embedded';
import { decodeText } from '../text/decode';
import { looksLikeJson, refuseUnknownFormat } from '../file/unknownFormat';
import { isAnynet } from '../noc/generate/input/anynet';
import { isZip, readZip, type Unpacked } from './archive';
import { booksim } from './booksim/import';
import { hasConfigurationKeys, parseConfiguration, startsAsConfiguration } from './booksim/syntax';
import { designer } from './designer/import';
import type { Format } from './format';
import { isObject } from './json';
import { madl } from './madl/import';
import { parseMadl } from './madl/statements';
import { looksLikeMadl } from './madl/tokens';
import { looksLikeTrafficTable, noxim } from './noxim/import';
import { wicked, WICKED_KEYS } from './wicked/import';
import { isWorkcraft, workcraft } from './workcraft/import';

export interface Recognised {
  readonly format: Format<unknown>;
  readonly content: unknown;
}

/** Other tools' files use keys that nobody reads as comments, and repeat them. */
const isComment = (key: string): boolean => /^function\d+$|comment/i.test(key);

/** Nothing if it is no file of another tool. */
export function recognise(path: string, bytes: Uint8Array, unpacked: Unpacked): Recognised | undefined {
  if (looksLikeOurs(bytes)) return undefined;
  if (isZip(bytes)) {
    const archive = readZip(bytes, unpacked);
    if (isWorkcraft(archive)) return { format: workcraft, content: archive };
    throw new InputError('This is a zip file inside a folder or another zip file. Open it by itself.');
  }
  const text = decodeLeniently(bytes);
  if (isMarkup(text)) return undefined;
  const network = recogniseNetwork(text);
  if (network) return network;
  if (looksLikeMadl(text, path)) return { format: madl, content: parseMadl(text) };
  refuseUnknownFormat(text);
  const json = parseJson(text, isComment);
  if (!isObject(json) || Object.hasOwn(json, 'format')) return undefined;
  if (Object.hasOwn(json, 'NETWORK')) return { format: designer, content: json };
  return WICKED_KEYS.some((key) => Object.hasOwn(json, key)) ? { format: wicked, content: json } : undefined;
}

/** The files of the network simulators, which have no ending of their own. */
function recogniseNetwork(text: string): Recognised | undefined {
  if (isAnynet(text) && !isModelText(text)) return { format: booksim, content: { anynet: text } };
  if (looksLikeTrafficTable(text)) return { format: noxim, content: text };
  return isConfiguration(text) ? { format: booksim, content: { assignments: parseConfiguration(text) } } : undefined;
}

function isConfiguration(text: string): boolean {
  if (startsAsConfiguration(text)) return true;
  return hasConfigurationKeys(text) && !isModelText(text);
}

/** Its comments may quote other formats. */
function isModelText(text: string): boolean {
  return looksLikeJson(text) || looksLikeMadl(text, '');
}

/** A code page does no harm in comments, and the parsers object to one elsewhere. */
function decodeLeniently(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    const lenient = new TextDecoder().decode(bytes);
    const hasComments = looksLikeMadl(lenient, '') || recogniseNetwork(lenient) !== undefined;
    if (!lenient.includes('\0') && hasComments) return lenient;
    throw error;
  }
}
