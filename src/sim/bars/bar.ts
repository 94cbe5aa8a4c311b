// A probe's transactions as the waves show them: bars from start to end, stacked where they overlap.
import { appendTo } from '../../model/maps';
import type { Packet } from '../../model/model';

/** Its start and its end are both cycles of the bar. An end that found nothing open is a bar of that one cycle. */
export interface Bar {
  readonly start: number;
  /** It has either an end, or the last cycle in which it is known to be open. */
  readonly end?: number;
  readonly openIn?: number;
  readonly key?: string;
  /** None if an end found nothing open. */
  readonly startPacket?: Packet;
  readonly endPacket?: Packet;
  /** Why the probe has failed on it. */
  readonly failure?: string;
}

export interface StackedBar extends Bar {
  /** From the top, which is 0. */
  readonly level: number;
}

/** At most one transaction opens in a cycle, and at most one end finds nothing. */
export function idOf({ start, startPacket }: Bar): number {
  return startPacket ? start : -1 - start;
}

function overlap(a: Bar, b: Bar): boolean {
  return a.start <= (b.end ?? Infinity) && b.start <= (a.end ?? Infinity);
}

/** Gives each bar the topmost level that has room. Those that were stacked `before` stay put, where they can. */
export function stack(bars: readonly Bar[], before: readonly StackedBar[] = []): StackedBar[] {
  const former = new Map(before.map((bar) => [idOf(bar), bar.level]));
  const levels = new Map<number, Bar[]>();
  const hasRoom = (bar: Bar, level: number): boolean => !levels.get(level)?.some((other) => overlap(bar, other));
  const isNew = (bar: Bar): number => Number(!former.has(idOf(bar)));
  const stacked = bars
    .toSorted((a, b) => isNew(a) - isNew(b) || a.start - b.start)
    .map((bar) => {
      let level = former.get(idOf(bar)) ?? 0;
      if (!hasRoom(bar, level)) level = 0;
      while (!hasRoom(bar, level)) level++;
      appendTo(levels, level, bar);
      return { ...bar, level };
    });
  return stacked.sort((a, b) => a.start - b.start);
}

export function depthOf(bars: readonly StackedBar[]): number {
  return bars.reduce((deepest, { level }) => Math.max(deepest, level + 1), 1);
}
