// Draws packets from a set, each with the same probability.
import type { NameExpr } from '../../expr/ast';
import { fold } from '../../expr/fold';
import { bitLength, fitsBits, widthOf, type Range } from '../../expr/integers';
import { InputError } from '../../model/errors';
import { mustGet } from '../../model/maps';
import type { FieldType } from '../type';
import { ALL, LEAF, NONE, type Bdd } from './bdd';
import type { DescribedSet } from './described';
import { type PacketSpace } from './space';

type Random = () => number;
/** An integer is a number if its field `isSmall`, and otherwise a bigint. */
export type Values = (number | bigint | string)[];

/** Fills `values` with a uniformly drawn packet, one value for each field of the set's type. */
export type Sampler = (random: Random, values: Values) => void;

const MAX_REJECTIONS = 1_000_000;

/** Whether one random number is enough to pick a field's value, and a plain number to hold it. */
export function isSmall(field: Range): boolean {
  return fitsBits(field, 32);
}

/** The fields are `separate` if each is drawn from all its values in turn, and no packet is rejected. */
export function samplerOf(set: DescribedSet): { sample: Sampler; separate: boolean } {
  const { space, type } = set;
  const parts: Sampler[] = [];
  /** The fields whose values depend on those of others. */
  const correlated: number[] = [];
  let rest = set.members;
  for (const [index, field] of type.fields.entries()) {
    const slot = space.slot(field.name);
    const own = field.sort === 'integer' ? space.inRange(slot, field) : space.forget(rest, (other) => other !== slot);
    const others = space.forget(rest, (other) => other === slot);
    if (space.bdd.and(others, own) === rest) {
      rest = others;
      parts.push(field.sort === 'label' || isSmall(field) ? independent(field, index) : independentWide(field, index));
    } else {
      correlated.push(index);
    }
  }
  if (correlated.length > 0) parts.push(walker(space, rest, type.fields, correlated));
  const sampler: Sampler = (random, values) => {
    for (const part of parts) part(random, values);
  };
  return { sample: set.exact ? sampler : rejecting(sampler, set), separate: set.exact && correlated.length === 0 };
}

/** For a field that takes its values whatever the others are. */
function independent(field: FieldType, index: number): Sampler {
  const size = field.sort === 'label' ? field.labels.length : Number(field.hi - field.lo) + 1;
  const base = field.sort === 'label' ? 0 : Number(field.lo);
  const labels = field.sort === 'label' ? field.labels : undefined;
  const share = Math.floor(2 ** 32 / size);
  return (random, values) => {
    let choice = 0;
    // What is left after giving each value an equal share is drawn again, so that none is favoured.
    if (size > 1) {
      do {
        choice = Math.floor(random() / share);
      } while (choice >= size);
    }
    values[index] = labels ? labels[choice] : base + choice;
  };
}

/** It takes a random number for each 32 bits, lowest first, and starts again if the value is beyond the range. */
function independentWide({ lo, hi }: Range, index: number): Sampler {
  const span = hi - lo;
  const bits = bitLength(span);
  return (random, values) => {
    let choice: bigint;
    do {
      choice = 0n;
      for (let at = 0; at < bits; at += 32) choice |= BigInt(random() >>> Math.max(0, at + 32 - bits)) << BigInt(at);
    } while (choice > span);
    values[index] = lo + choice;
  };
}

/** The weight of each bit that the field's values need. The bits above follow from these. */
function weightsOf(space: PacketSpace, field: FieldType): (number | bigint)[] {
  const range = field.sort === 'label' ? { lo: 0n, hi: BigInt(space.labels.length) } : field;
  const width = widthOf(range);
  const weights = Array.from({ length: width }, (_, k) => 1n << BigInt(k));
  if (range.lo < 0n) weights[width - 1] *= -1n;
  return isSmall(range) ? weights.map(Number) : weights;
}

/** Walks the diagram from its root, taking each branch with the share of the packets that lies behind it. */
function walker(space: PacketSpace, root: Bdd, fields: readonly FieldType[], indices: number[]): Sampler {
  const { bdd } = space;
  const bits = indices
    .flatMap((index) =>
      weightsOf(space, fields[index]).map((weight, k) => ({
        index,
        level: space.valueLevel(space.slot(fields[index].name), k),
        weight,
      })),
    )
    .sort((a, b) => a.level - b.level);
  const starts = indices.map((index) => {
    const field = fields[index];
    return { index, zero: field.sort === 'label' || isSmall(field) ? 0 : 0n };
  });

  // The logarithm of the share of all assignments that satisfy a node; the share itself would underflow.
  const densities = new Map<Bdd, number>([
    [NONE, -Infinity],
    [ALL, 0],
  ]);
  const density = (node: Bdd): number => mustGet(densities, node);
  bdd.reduce(root, LEAF, density, (_, low, high, node) => {
    const mean = Math.max(low, high) + Math.log2(1 + 2 ** -Math.abs(low - high)) - 1;
    densities.set(node, mean);
    return mean;
  });
  const takesHigh = (low: Bdd, high: Bdd, random: Random): boolean => {
    if (low === NONE) return true;
    if (high === NONE) return false;
    const threshold = Math.round(2 ** 32 / (1 + 2 ** (density(low) - density(high))));
    return random() < threshold;
  };

  return (random, values) => {
    for (const { index, zero } of starts) values[index] = zero;
    let node = root;
    for (const { index, level, weight } of bits) {
      // Presence, sort and sign extension bits have only one way on.
      while (bdd.level(node) < level) node = bdd.low(node) === NONE ? bdd.high(node) : bdd.low(node);
      const isTested = bdd.level(node) === level;
      const low = isTested ? bdd.low(node) : node;
      const high = isTested ? bdd.high(node) : node;
      const set = takesHigh(low, high, random);
      if (set && typeof weight === 'number') values[index] = (values[index] as number) + weight;
      if (set && typeof weight === 'bigint') values[index] = (values[index] as bigint) + weight;
      node = set ? high : low;
    }
    for (const index of indices)
      if (fields[index].sort === 'label') values[index] = space.labels[values[index] as number];
  };
}

/** Draws from a wider set until the packet satisfies the condition. */
function rejecting(sampler: Sampler, { condition, type }: DescribedSet): Sampler {
  const indices = new Map(type.fields.map(({ name }, index) => [name, index]));
  return (random, values) => {
    const valueOf = ({ name }: NameExpr): bigint | string => {
      const value = values[mustGet(indices, name)];
      return typeof value === 'string' ? value : BigInt(value);
    };
    for (let tries = 0; tries < MAX_REJECTIONS; tries++) {
      sampler(random, values);
      const verdict = fold(condition.expr, valueOf, () => true);
      if (verdict.op === 'constant' && verdict.value === true) return;
    }
    throw new InputError(
      `No packet of the set "${condition.text}" was found in ${MAX_REJECTIONS} tries. Compute the constrained field with a function instead.`,
    );
  };
}
