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
  'sweeps',
]);
/** Those of a module alone. A bundle may have such a name. */
const MODULE_LISTS = new Set([...LISTS, 'assert', 'probes']);
/** The model's objects whose properties get lines of their own. */
const BLOCKS = new Set(['scenario', 'types', 'bundles', 'generator']);

/** One line for each node, channel, rule, assertion on state and probe, so that files diff well. Keys keep their order. */
export function writeGarland(model: Model): string {
  return `${block(withoutMarks(withVersionNeeded(model)), '')}\n`;
}

function block(object: object, indent: string, lists = LISTS): string {
  const inner = `${indent}  `;
  const lines = entries(object).map(([key, value]) => {
    if (indent === '' && BLOCKS.has(key)) return `${inner}"${key}": ${block(value as object, inner)}`;
    if (!lists.has(key) || !Array.isArray(value) || value.length === 0)
      return `${inner}${JSON.stringify(key)}: ${inline(value)}`;
    const deeper = `${inner}  `;
    const items = value.map(
      (item) => deeper + (key === 'modules' ? block(item, deeper, MODULE_LISTS) : linesOf(item, deeper)),
    );
    return `${inner}"${key}": [\n${items.join(',\n')}\n${inner}]`;
  });
  return lines.length === 0 ? '{}' : `{\n${lines.join(',\n')}\n${indent}}`;
}

/** The line of each item. An edit keeps the objects that it does not change, so saving again reuses most lines. */
const written = new WeakMap<object, string>();

function linesOf(item: object, indent: string): string {
  let line = written.get(item);
  if (line === undefined) {
    line = 'rules' in item ? withRules(item, indent) : inline(item);
    written.set(item, line);
  }
  return line;
}

function withRules(machine: object, indent: string): string {
  const parts = entries(machine).map(([key, value]) => {
    if (key !== 'rules' || !Array.isArray(value) || value.length === 0)
      return `${JSON.stringify(key)}: ${inline(value)}`;
    const rules = value.map((rule) => `${indent}  ${inline(rule)}`);
    return `"rules": [\n${rules.join(',\n')}\n${indent}]`;
  });
  return `{ ${parts.join(', ')} }`;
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
