// The text of a `for`, taken apart and put together again.
import { isArray, parseRanges } from '../elaborate/repeat';
import { ExprError, type Span } from '../expr/ast';
import type { Repeatable } from '../model/model';
import { freshName } from '../model/names';

/** One `index in [first..last]`. Both ends are formulas, as they were typed. */
export interface Range {
  readonly index: string;
  readonly first: string;
  readonly last: string;
}

/** None for an item that is no array, and undefined if its `for` does not parse. */
export function readRanges(item: Repeatable): Range[] | undefined {
  if (!isArray(item)) return [];
  const text = item.for ?? '';
  const textOf = ({ start, end }: Span): string => text.slice(start, end);
  try {
    return parseRanges(text).map(({ index, lo, hi }) => ({ index, first: textOf(lo), last: textOf(hi) }));
  } catch (error) {
    if (error instanceof ExprError) return undefined;
    throw error;
  }
}

export function indicesOf(item: Repeatable): string[] {
  return (readRanges(item) ?? []).map(({ index }) => index);
}

export function writeRanges(ranges: readonly Range[]): string | undefined {
  return ranges.map(({ index, first, last }) => `${index} in [${first}..${last}]`).join(', ') || undefined;
}

export function withRange<T extends Repeatable>(item: T, range: Range): T {
  return { ...item, for: [item.for?.trim(), writeRanges([range])].filter(Boolean).join(', ') };
}

const USUAL_INDICES = ['i', 'j', 'k', 'm', 'n'];

/** `wanted` if it is free, and else one of the usual names. */
export function freshIndex(wanted: string, taken: { has(name: string): boolean }): string {
  return [wanted, ...USUAL_INDICES].find((name) => !taken.has(name)) ?? freshName(wanted, taken);
}
