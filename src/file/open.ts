// Opens a file in Garland's own format, from its bytes.
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { readGarland } from './read';
import { parseJson } from '../text/json';
import { extractModel, isMarkup } from './embedded';
import { decodeText } from '../text/decode';
import { refuseUnknownFormat } from './unknownFormat';

export interface Opened {
  readonly model: Model;
  /** Whether the file was no model file of ours, and so must not be written over by one. */
  readonly imported: boolean;
  /** What an import had to assume. */
  readonly notes: readonly string[];
}

/** Whether a file starts as Garland writes it, and so needs no importer. */
export function looksLikeOurs(bytes: Uint8Array): boolean {
  return /^\s*\{[^[{]*"format":\s*"garland"/.test(new TextDecoder().decode(bytes.subarray(0, 4096)));
}

/** Reads a model file, or a figure that holds one. Other tools' formats load on demand, from `import/open.ts`. */
export function openModel(fileName: string, bytes: Uint8Array): Opened {
  try {
    const contents = decodeText(bytes);
    const text = isMarkup(contents) ? extractModel(contents) : contents;
    refuseUnknownFormat(text);
    const json = parseJson(text);
    if (typeof json !== 'object' || json === null || !('format' in json || 'modules' in json)) {
      throw new InputError(
        'This is JSON, but neither a Garland model, which has "format": "garland", nor a network of xmas-designer or WickedXmas.',
      );
    }
    return { ...readGarland(json, text), imported: text !== contents };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}: ${error.message}`) : error;
  }
}
