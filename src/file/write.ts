// Writes a model as the text of a file.
import { withoutMarks } from '../elaborate/twins';
import { withVersionNeeded } from '../elaborate/version';
import type { Model } from '../model/model';

/** The lists whose items get lines of their own. */
const LISTS = new Set([
  'clocks',
  'modules',
  'nodes',
  'channels',
  'notes',
  'frames',
  'forced',
  'expect',
  'waves',
  'markers',
]);
/** The model's objects whose properties get lines of their own. */
const BLOCKS = new Set(['scenario', 'types', 'bundles']);

/** One line for each node and channel, so that files diff well. Properties keep their order. */
export function writeGarland(model: Model): string {
  return `${block(withoutMarks(withVersionNeeded(model)), '')}\n`;
}

function block(object: object, indent: string): string {
  const inner = `${indent}  `;
  const lines = entries(object).map(([key, value]) => {
    if (indent === '' && BLOCKS.has(key)) return `${inner}"${key}": ${block(value as object, inner)}`;
    if (!LISTS.has(key) || !Array.isArray(value) || value.length === 0)
      return `${inner}${JSON.stringify(key)}: ${inline(value)}`;
    const items = value.map((item) => `${inner}  ${key === 'modules' ? block(item, `${inner}  `) : lineOf(item)}`);
    return `${inner}"${key}": [\n${items.join(',\n')}\n${inner}]`;
  });
  return lines.length === 0 ? '{}' : `{\n${lines.join(',\n')}\n${indent}}`;
}

/** The line of each item. An edit keeps the objects that it does not change, so saving again reuses most lines. */
const written = new WeakMap<object, string>();

function lineOf(item: object): string {
  let line = written.get(item);
  if (line === undefined) {
    line = inline(item);
    written.set(item, line);
  }
  return line;
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const parts = entries(value).map(([key, part]) => `${JSON.stringify(key)}: ${inline(part)}`);
  return parts.length === 0 ? '{}' : `{ ${parts.join(', ')} }`;
}

function entries(object: object): [string, unknown][] {
  return Object.entries(object).filter(([, value]) => value !== undefined);
}
