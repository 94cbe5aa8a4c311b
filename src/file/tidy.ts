// Puts right, in parsed JSON, what can mean only one thing: "Queue" for "queue", and "4" for 4.
import type * as z from 'zod/mini';
import { PRIMITIVES, propertiesOf } from '../primitives/registry';

type Container = Record<string | number, unknown>;

const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const isContainer = (value: unknown): value is Container => typeof value === 'object' && value !== null;
const itemsOf = (owner: unknown, key: string): Container[] =>
  isContainer(owner) && Array.isArray(owner[key]) ? owner[key].filter(isContainer) : [];

function respell(owner: Container, key: string, options: Iterable<string>): void {
  if (typeof owner[key] !== 'string') return;
  const word = owner[key].trim().toLowerCase();
  if ([...options].includes(word)) owner[key] = word;
}

/** Mends the case and the spaces of the format's name, of kinds, and of the options of properties. */
export function tidyWords(json: Container): void {
  respell(json, 'format', ['garland']);
  const choices = new Map(
    Array.from(PRIMITIVES.keys(), (kind) => [kind, propertiesOf(kind).filter(([, { options }]) => options)]),
  );
  for (const node of itemsOf(json, 'modules').flatMap((module) => itemsOf(module, 'nodes'))) {
    if (!choices.has(node.kind as string)) respell(node, 'kind', [...choices.keys(), 'instance']);
    for (const [name, { options }] of choices.get(node.kind as string) ?? []) {
      if (options) respell(node, name, options);
    }
  }
}

/** Tells whether it changed anything. */
function unquote(owner: Container, key: string | number): boolean {
  const value = owner[key];
  if (Array.isArray(value)) return value.map((_, k) => unquote(value as unknown as Container, k)).includes(true);
  if (typeof value !== 'string') return false;
  const isFlag = /^(true|false)$/i.test(value);
  if (!isFlag && !NUMBER.test(value)) return false;
  Object.defineProperty(owner, key, { value: isFlag ? value.toLowerCase() === 'true' : Number(value) });
  return true;
}

/** Takes the quotes off numbers and flags where the shape wants none. Tells whether there were any. */
export function tidyValues(json: Container, issues: readonly z.core.$ZodIssue[]): boolean {
  let changed = false;
  for (const { path } of issues) {
    let owner: unknown = json;
    for (const key of path.slice(0, -1)) owner = isContainer(owner) ? owner[key as string] : undefined;
    if (!isContainer(owner)) continue;
    const unquoted = unquote(owner, path.at(-1) as string);
    changed ||= unquoted;
  }
  return changed;
}

/**
 * In a packet, "3" may be a label. In a file that quotes its other numbers it is taken for a number too.
 * Tells whether there was one.
 */
export function tidyPackets(json: Container): boolean {
  const nodes = itemsOf(json, 'modules').flatMap((module) => itemsOf(module, 'nodes'));
  const forced = itemsOf(json.scenario, 'forced').map(({ packet }) => packet);
  const expected = itemsOf(json, 'expect').flatMap(({ packets }) =>
    Object.keys(packets ?? {}).flatMap((channel) => itemsOf(packets, channel)),
  );
  const packets = [
    ...nodes.flatMap((node) => [...itemsOf(node, 'emit'), ...itemsOf(node, 'init')]),
    ...forced.filter(isContainer),
    ...expected,
  ];
  let changed = false;
  for (const packet of packets) {
    for (const field of Object.keys(packet)) {
      if (!NUMBER.test(String(packet[field]))) continue;
      const unquoted = unquote(packet, field);
      changed ||= unquoted;
    }
  }
  return changed;
}
