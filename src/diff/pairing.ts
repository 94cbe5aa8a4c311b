// Finds which items of an old list are which of a new one.
import { appendTo } from '../model/maps';

export interface Entry<T> {
  /** As the model has it. */
  readonly item: T;
  /** As it is compared: without defaults, and on the old side in the names of the new. */
  readonly plain: T;
  readonly index: number;
}

export interface Pair<T> {
  readonly before: Entry<T>;
  readonly after: Entry<T>;
}

export interface Pairing<T> {
  /** In the new order. */
  readonly pairs: readonly Pair<T>[];
  readonly removed: readonly Entry<T>[];
  readonly added: readonly Entry<T>[];
}

export type Side = 'before' | 'after';

/** Items with the same key belong together. One without a key is left to later rules. */
export interface Rule<T> {
  key(plain: T, side: Side): string | undefined;
  /** Whether to refrain if several items of a side share the key. Otherwise they pair off in order. */
  readonly onlyIfUnique?: boolean;
}

export function entriesOf<T>(items: readonly T[] = [], toPlain: (item: T) => T = (item) => item): Entry<T>[] {
  return items.map((item, index) => ({ item, plain: toPlain(item), index }));
}

/** Each rule, in turn, looks at what the earlier ones have left. */
export function pairUp<T>(
  before: readonly Entry<T>[],
  after: readonly Entry<T>[],
  rules: readonly Rule<T>[],
): Pairing<T> {
  const pairs: Pair<T>[] = [];
  const removed = new Set(before);
  const added = new Set(after);
  for (const rule of rules) {
    if (removed.size === 0 || added.size === 0) break;
    const newGroups = groupsOf(added, rule, 'after');
    for (const [key, olds] of groupsOf(removed, rule, 'before')) {
      const news = newGroups.get(key) ?? [];
      if (rule.onlyIfUnique && (olds.length > 1 || news.length > 1)) continue;
      for (let k = 0; k < Math.min(olds.length, news.length); k++) {
        pairs.push({ before: olds[k], after: news[k] });
        removed.delete(olds[k]);
        added.delete(news[k]);
      }
    }
  }
  return { pairs: pairs.sort((a, b) => a.after.index - b.after.index), removed: [...removed], added: [...added] };
}

function groupsOf<T>(entries: Iterable<Entry<T>>, rule: Rule<T>, side: Side): Map<string, Entry<T>[]> {
  const groups = new Map<string, Entry<T>[]>();
  for (const entry of entries) {
    const key = rule.key(entry.plain, side);
    if (key !== undefined) appendTo(groups, key, entry);
  }
  return groups;
}

/** The new name for each old one that has changed. */
export function renamesOf({ pairs }: Pairing<{ readonly name: string }>): Map<string, string> {
  const renamed = pairs.filter(({ before, after }) => before.item.name !== after.item.name);
  return new Map(renamed.map(({ before, after }) => [before.item.name, after.item.name]));
}

/** The stretch of the pairs whose order has changed, in the old order and in the new. */
export function reordering<T>({ pairs }: Pairing<T>): Record<Side, Pair<T>[]> | undefined {
  const oldOrder = pairs.toSorted((a, b) => a.before.index - b.before.index);
  const differs = (pair: Pair<T>, k: number): boolean => pair !== oldOrder[k];
  const start = pairs.findIndex(differs);
  if (start < 0) return undefined;
  const end = pairs.findLastIndex(differs) + 1;
  return { before: oldOrder.slice(start, end), after: pairs.slice(start, end) };
}
