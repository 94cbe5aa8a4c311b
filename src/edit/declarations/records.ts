// Declarations are kept by name and in order, so these edits keep both.
import { isIdentifier } from '../../expr/tokens';
import { EditError } from '../change';

export type ByName<T> = Readonly<Record<string, T>>;

/** `what` is the word for the thing, such as "constant". */
export function checkDeclaredName(what: string, name: string, taken: Iterable<string>): void {
  if (!isIdentifier(name) || name === '__proto__')
    throw new EditError(`A ${what}'s name is a word of letters, digits and _, and no keyword.`);
  if ([...taken].includes(name)) throw new EditError(`Another ${what} is already named "${name}".`);
}

export function declared<T>(what: string, record: ByName<T> = {}, name: string): T {
  if (!Object.hasOwn(record, name)) throw new EditError(`There is no ${what} "${name}".`);
  return record[name];
}

export function renameKey<T>(record: ByName<T>, old: string, name: string): ByName<T> {
  if (!Object.hasOwn(record, old)) return record;
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key === old ? name : key, value]));
}

export function withoutKey<T>(record: ByName<T>, name: string): ByName<T> {
  if (!Object.hasOwn(record, name)) return record;
  return Object.fromEntries(Object.entries(record).filter(([key]) => key !== name));
}

/** Gives the same record if no value changes. */
export function reviseValues<T>(record: ByName<T>, change: (value: T, key: string) => T): ByName<T> {
  const entries = Object.entries(record).map(([key, value]) => [key, change(value, key)] as const);
  return entries.every(([key, value]) => record[key] === value) ? record : Object.fromEntries(entries);
}

/** Moves an item one place earlier or later, if there is room. */
export function shiftItem<T>(items: readonly T[], index: number, by: 1 | -1): readonly T[] {
  const target = index + by;
  if (index < 0 || target < 0 || target >= items.length) return items;
  return items.with(index, items[target]).with(target, items[index]);
}

export function shiftKey<T>(record: ByName<T>, name: string, by: 1 | -1): ByName<T> {
  const entries = Object.entries(record);
  const shifted = shiftItem(entries, Object.keys(record).indexOf(name), by);
  return shifted === entries ? record : Object.fromEntries(shifted);
}
