// The user's edits in words.
import { describeValue } from '../../diff/words';
import { plural } from '../../model/names';
import { valueOf, type Difference, type Path } from './tree';

const MAX_NAMES = 4;
const MAX_VALUE_LENGTH = 60;

/** What an item of each list is called. */
const NOUNS = new Map([
  ['constants', 'constant'],
  ['types', 'type'],
  ['bundles', 'bundle'],
  ['modules', 'module'],
  ['params', 'parameter'],
  ['nodes', 'node'],
  ['channels', 'channel'],
  ['assert', 'assertion'],
  ['probes', 'probe'],
  ['notes', 'note'],
  ['frames', 'frame'],
]);
const DOCUMENT_LISTS = new Map([
  ['expect', 'expectation'],
  ['waves', 'wave row'],
  ['markers', 'marker'],
  ['clocks', 'clock'],
  ['sweeps', 'stored sweep'],
]);

export function listed(names: readonly string[]): string {
  const more = names.length - MAX_NAMES;
  return more > 0 ? `${names.slice(0, MAX_NAMES).join(', ')} and ${more} more` : names.join(', ');
}

export function brief(tree: unknown): string {
  const text = describeValue(valueOf(tree));
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

/** The module that a path leads into. */
export function moduleOf(path: Path): string | undefined {
  return path[0] === 'modules' && path.length > 2 ? path[1] : undefined;
}

/** Such as "node router1_1", for a path that ends at an item. */
export function itemName(path: Path): string {
  const name = path[path.length - 1];
  const list = path[path.length - 2];
  return `${NOUNS.get(list) ?? 'part'} ${list === 'notes' ? brief(name) : name}`;
}

export function inModule(module: string | undefined, text: string): string {
  return module === undefined ? text[0].toUpperCase() + text.slice(1) : `In ${module}: ${text}`;
}

function describeLocally({ path, before, after, order }: Difference): string {
  const steps = moduleOf(path) === undefined ? path : path.slice(2);
  const [key] = steps;
  if (order) return key === 'nodes' ? 'the order of the nodes' : `the order in ${itemName(steps)}`;
  const noun = DOCUMENT_LISTS.get(key);
  if (noun && Array.isArray(after)) return plural(after.length, noun);
  if (steps.length === 1) return `the ${key}`;
  const item = itemName(steps.slice(0, 2));
  const change = `${brief(before)} → ${brief(after)}`;
  if (steps[2] === 'assert') return `${item}, ${after ? 'with' : 'without'} the assertion ${brief(after ?? before)}`;
  if (steps.length > 2) return `${item}, ${steps[steps.length - 1]}: ${change}`;
  if (after === undefined) return `the removal of ${item}`;
  return typeof after === 'number' ? `${item}: ${change}` : item;
}

export function describe(difference: Difference): string {
  return inModule(moduleOf(difference.path), describeLocally(difference));
}
