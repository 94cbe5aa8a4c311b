import { readdirSync } from 'node:fs';
import { loadModel } from './models';

const folder = new URL('../../examples/', import.meta.url);

/** The files of the examples, by name. */
export const EXAMPLE_FILES = new Map(
  readdirSync(folder)
    .filter((name) => name.endsWith('.xmas.json'))
    .map((name) => [name.replace('.xmas.json', ''), new URL(name, folder)]),
);
export const LIBRARY_FILE = new URL('../library/standard.xmas.json', import.meta.url);

/** Frozen, so that an edit which changes its input throws. */
export const example = (name) => deepFreeze(loadModel(EXAMPLE_FILES.get(name)));

export function deepFreeze(value) {
  if (typeof value === 'object' && value !== null && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** Legal names that trip up careless code. */
export const AWKWARD_NAMES = [
  ...['__proto__', 'constructor', 'toString', 'two words', ' ', 'очередь', '队列', '🙂', '"\\'],
  ...['0', '7', 'c0', 'c1', 'i', 'o', 'i0', 'o1', 'in', 'out', 'group', 'nodes'],
];
