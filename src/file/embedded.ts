// Embeds the model in an exported SVG or HTML file, and reads it back, so that the file opens in the editor.
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { writeGarland } from './write';
import { Markup, markup, unescapeXml } from '../text/markup';

export function embedModel(model: Model): Markup {
  // JSON leaves two characters as they are that XML forbids. Quotes need no escape here, and there are many.
  const json = writeGarland(model).replace(
    /[&<>\ufffe\uffff]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return markup`<metadata><garland:model xmlns:garland="urn:garland:model">${new Markup(json)}</garland:model></metadata>\n`;
}

export function isMarkup(text: string): boolean {
  return /^\s*<(?!<)/.test(text);
}

/** Drawing programs keep the element, but may give it another prefix and other escapes. */
export function extractModel(text: string): string {
  const prefix = /xmlns:([\w.-]+)\s*=\s*["']urn:garland:model["']/.exec(text)?.[1];
  const start = text.indexOf(`<${prefix}:model`);
  if (start < 0)
    throw new InputError('This file holds no model. Of SVG and HTML files, only those that Garland exported do.');
  const end = text.indexOf(`</${prefix}:model`, start);
  if (end < 0) throw new InputError('The model in this file has no end. The file may have been cut off.');
  return unescapeXml(text.slice(text.indexOf('>', start) + 1, end));
}
