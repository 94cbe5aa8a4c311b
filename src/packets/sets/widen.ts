// Widening, which makes type inference end on loops that count.
import { fieldValues, type Range } from '../../expr/integers';
import { ALL, NONE, type Bdd } from './bdd';
import type { PacketSpace, Slot } from './space';
import { narrow } from './vectors';

const MAX_STRIDE = 64n;

/** The values at which a growing range may stop: the model's constants, their neighbours, and the powers of two. */
function thresholds(constants: Iterable<bigint>, bits: number): bigint[] {
  const powers = Array.from({ length: bits + 1 }, (_, k) => 1n << BigInt(k)).flatMap((power) => [power - 1n, -power]);
  const values = [...constants].flatMap((value) => [value - 1n, value, value + 1n]).concat(powers);
  const { lo, hi } = fieldValues(bits);
  const usable = values.filter((value) => value >= lo && value <= hi);
  return [...new Set(usable)].sort((a, b) => (a < b ? -1 : 1));
}

/**
 * Jumps ahead for a counter that would take too many rounds: the field may have any value up to the next threshold
 * on the side where it grew, in steps of its stride. The result holds `after`.
 */
export function widen(space: PacketSpace, before: Bdd, after: Bdd, field: string, constants: Iterable<bigint>): Bdd {
  const { bdd } = space;
  const slot = space.slot(field);
  const [old, now] = [before, after].map((set) => space.contentsOf(set, slot).integers);
  if (!old || !now) return after;
  const stops = thresholds(constants, slot.bits);
  const lo = now.lo < old.lo ? stops.findLast((stop) => stop <= now.lo) : now.lo;
  const hi = now.hi > old.hi ? stops.find((stop) => stop >= now.hi) : now.hi;
  if (lo === undefined || hi === undefined) throw new Error(`Internal error: "${field}" is beyond every threshold.`);
  const range = { lo, hi };
  const integers = bdd.and(after, space.holds(slot, 'integer'));
  const values = bdd.and(space.inRange(slot, range), stride(space, slot, integers, now, range));
  const others = space.forget(integers, (other) => other === slot);
  return bdd.or(after, bdd.and(others, values));
}

/** The packets whose field keeps the even spacing that its values in `set` have, if they have one. */
function stride(space: PacketSpace, slot: Slot, set: Bdd, now: Range, wider: Range): Bdd {
  const { bdd, vectors } = space;
  const value = narrow(space.value(slot), wider);
  const offset = vectors.subtract(value, vectors.constant(now.lo));
  const multiplesOf = (step: bigint): Bdd =>
    vectors.equal(vectors.calculate('%', offset, vectors.constant(step)), vectors.constant(0n));
  const rest = bdd.minus(set, space.equals(slot, now.lo));
  const gap = (space.contentsOf(rest, slot).integers?.lo ?? now.lo + 1n) - now.lo;
  // A remainder by a large number is costly, unless it is a power of two. So use the largest one that divides the gap.
  const step = gap <= MAX_STRIDE ? gap : gap & -gap;
  const spaced = multiplesOf(step);
  return bdd.minus(set, spaced) === NONE ? spaced : ALL;
}
