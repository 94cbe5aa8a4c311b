// Puts right, in parsed JSON, what can mean only one thing: "Queue" for "queue", and "4" for 4.
import type * as z from 'zod/mini';
import { PRIMITIVES, propertiesOf } from '../primitives/registry';

type Holder = Record<string | number, unknown>;

const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const isHolder = (value: unknown): value is Holder => typeof value === 'object' && value !== null;
const itemsOf = (owner: unknown, key: string): Holder[] =>
  isHolder(owner) && Array.isArray(owner[key]) ? owner[key].filter(isHolder) : [];

function respell(owner: Holder, key: string, options: Iterable<string>): void {
  const word = typeof owner[key] === 'string' && owner[key].trim().toLowerCase();
  for (const option of options) if (option === word) owner[key] = option;
}

export function tidyWords(json: Holder): void {
  respell(json, 'format', ['garland']);
  const choices = new Map(
    Array.from(PRIMITIVES.keys(), (kind) => [kind, propertiesOf(kind).filter(([, { options }]) => options)]),
  );
  for (const node of itemsOf(json, 'modules').flatMap((module) => itemsOf(module, 'nodes'))) {
    if (!choices.has(node.kind as string)) respell(node, 'kind', [...choices.keys(), 'instance']);
    for (const [name, { options }] of choices.get(node.kind as string) ?? []) respell(node, name, options!);
  }
}

function unquote(owner: Holder, key: string | number): boolean {
  const value = owner[key];
  if (Array.isArray(value)) return value.map((_, k) => unquote(value as unknown as Holder, k)).includes(true);
  if (typeof value !== 'string') return false;
  const isFlag = /^(true|false)$/i.test(value);
  if (!isFlag && !NUMBER.test(value)) return false;
  Object.defineProperty(owner, key, { value: isFlag ? value.toLowerCase() === 'true' : Number(value) });
  return true;
}

/** Takes the quotes off numbers and flags where the shape wants none. Tells whether there were any. */
export function tidyValues(json: Holder, issues: readonly z.core.$ZodIssue[]): boolean {
  const changes = issues.map(({ path }) => {
    const owner = path
      .slice(0, -1)
      .reduce((value: unknown, key) => (isHolder(value) ? value[key as string] : undefined), json);
    return isHolder(owner) && unquote(owner, path.at(-1) as string);
  });
  return changes.includes(true);
}

/**
 * In a packet, "3" may be a label. In a file that quotes its other numbers it is taken for a number too.
 * Tells whether there was one.
 */
export function tidyPackets(json: Holder): boolean {
  const nodes = itemsOf(json, 'modules').flatMap((module) => itemsOf(module, 'nodes'));
  const forced = itemsOf(json.scenario, 'forced').map(({ packet }) => packet);
  const expected = itemsOf(json, 'expect').flatMap(({ packets }) =>
    Object.keys(packets ?? {}).flatMap((channel) => itemsOf(packets, channel)),
  );
  const packets = [
    ...nodes.flatMap((node) => [...itemsOf(node, 'emit'), ...itemsOf(node, 'init')]),
    ...forced.filter(isHolder),
    ...expected,
  ];
  return packets
    .flatMap((packet) => Object.keys(packet).map((key) => NUMBER.test(String(packet[key])) && unquote(packet, key)))
    .includes(true);
}
