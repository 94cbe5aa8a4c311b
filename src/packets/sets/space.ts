import { min, rangeOfBits, type Range } from '../../expr/integers';
import { getOrCreate, mustGet } from '../../model/maps';
import type { Packet } from '../../model/model';
import { exactValue } from '../../model/values';
import type { FieldType, PacketType } from '../type';
import { ALL, BddManager, NONE, type Bdd } from './bdd';
import { Vectors, type Vector } from './vectors';
import type { Vocabulary } from './vocabulary';

/** A slot has so many bits more than its field, so that a set without a bound can be told from one with the widest. */
const SPARE_BITS = 2;
const PRESENT = 0;
const IS_LABEL = 1;
const FIRST_BIT = 2;
/** Up to here, sums of the bits' weights are exact as plain numbers. */
const WEIGHTS = Float64Array.from({ length: 52 }, (_, bit) => 2 ** bit);

/** The variables of one copy of a field. Row r is at level `first + r * stride`. */
export interface Slot {
  readonly field: string;
  /** The join input that it belongs to, or `next` for the result of a rewrite. */
  readonly copy: number | 'next';
  readonly first: number;
  readonly stride: number;
  /** It holds the values of a field of so many bits, signed or unsigned. */
  readonly bits: number;
}

/** Every value that a slot's variables can spell. */
export function domainOf({ bits }: Slot): Range {
  return rangeOfBits(bits + SPARE_BITS, true);
}

function rowsOf({ bits }: Pick<Slot, 'bits'>): number {
  return FIRST_BIT + bits + SPARE_BITS;
}

/** Whether a variable has the value that it has in the greatest integer, if `top`, or else in the least. */
function isAsAtEnd(slot: Slot, row: number, value: boolean, top: boolean): boolean {
  if (row === PRESENT) return value;
  if (row === IS_LABEL) return !value;
  const isSign = row === rowsOf(slot) - 1;
  return value === (isSign ? !top : top);
}

/** What a field can be, over a set of packets. */
export interface Contents {
  readonly absent: boolean;
  readonly integers?: Range;
  readonly labels: readonly string[];
}

/**
 * Sets of packets as decision diagrams. Each field has a presence bit, a label bit and value bits, which are free
 * while it is absent. Related fields have their bits interleaved, which keeps `dst == src` linear in size; unrelated
 * ones follow each other, which keeps many independent fields linear too. Low bits come first, so that
 * the run of zeros in the high bits is shared by all sets.
 */
export class PacketSpace {
  readonly bdd = new BddManager();
  readonly vectors = new Vectors(this.bdd);
  readonly fields: readonly string[];
  readonly labels: readonly string[];
  /** The most bits that a computed field may have. */
  readonly resultBits: number;
  /** The values that rewrites have given to fields whose slots are too narrow for them. A wider space is then needed. */
  readonly outgrown = new Map<string, Range>();
  private readonly codes: ReadonlyMap<string, number>;
  private readonly slots = new Map<string, Slot[]>();
  private readonly slotAt: Slot[] = [];
  private readonly contents = new Map<Slot, Map<Bdd, Contents>>();
  private readonly types = new Map<Bdd, PacketType>();
  private readonly values = new Map<Slot, Vector>();

  constructor(vocabulary: Vocabulary, interleave: boolean) {
    const related = vocabulary.groups();
    this.fields = related.flat();
    this.resultBits = vocabulary.resultBits;
    const groups = related.flatMap((fields) => {
      const bits = vocabulary.bitsOf(fields);
      return interleave ? [{ group: fields, bits }] : fields.map((field) => ({ group: [field], bits }));
    });
    this.labels = [...vocabulary.labels].sort();
    this.codes = new Map(this.labels.map((label, code) => [label, code]));
    for (const { group, bits } of groups) {
      const copies = group.flatMap((field) =>
        [0, 'next' as const, ...mustGet(vocabulary.fields, field)].map((copy) => ({ field, copy, bits })),
      );
      const slots = copies.map((copy, k) => ({ ...copy, first: this.slotAt.length + k, stride: copies.length }));
      for (let row = 0; row < rowsOf({ bits }); row++) this.slotAt.push(...slots);
      for (const field of group) {
        const own = slots.filter((slot) => slot.field === field);
        this.slots.set(field, own);
      }
    }
  }

  has(field: string): boolean {
    return this.slots.has(field);
  }

  slot(field: string, copy: Slot['copy'] = 0): Slot {
    const found = mustGet(this.slots, field).find((slot) => slot.copy === copy);
    if (!found) throw new Error(`Internal error: the field "${field}" has no copy ${copy}.`);
    return found;
  }

  valueLevel(slot: Slot, bit: number): number {
    return slot.first + (FIRST_BIT + bit) * slot.stride;
  }

  value(slot: Slot): Vector {
    return getOrCreate(this.values, slot, () => {
      const bits = Array.from({ length: slot.bits + SPARE_BITS }, (_, k) =>
        this.bdd.variable(this.valueLevel(slot, k)),
      );
      return { ...domainOf(slot), bits };
    });
  }

  /** The packets that have the field, with a value of this sort. */
  holds(slot: Slot, sort: FieldType['sort']): Bdd {
    const isLabel = this.row(slot, IS_LABEL);
    return this.bdd.and(this.row(slot, PRESENT), sort === 'label' ? isLabel : this.bdd.not(isLabel));
  }

  equals(slot: Slot, value: string | bigint): Bdd {
    const isLabel = typeof value === 'string';
    const bits = this.vectors.constant(isLabel ? BigInt(mustGet(this.codes, value)) : value);
    return this.bdd.and(this.holds(slot, isLabel ? 'label' : 'integer'), this.vectors.equal(this.value(slot), bits));
  }

  inRange(slot: Slot, range: Range): Bdd {
    return this.bdd.and(this.holds(slot, 'integer'), this.vectors.between(this.value(slot), range));
  }

  /** The packets that meet `constraint` for each field. Built from the last field up, which is the cheap way. */
  every(constraint: (slot: Slot) => Bdd): Bdd {
    return this.fields.reduceRight((rest, field) => this.bdd.and(constraint(this.slot(field)), rest), ALL);
  }

  absent(slot: Slot): Bdd {
    return this.bdd.not(this.row(slot, PRESENT));
  }

  singleton(packet: Packet): Bdd {
    const rows = new Map<Slot, string>();
    for (const field of this.fields) {
      const slot = this.slot(field);
      const own = Object.hasOwn(packet, field) ? this.rowsFor(slot, exactValue(packet[field])) : '0';
      if (own === undefined) return NONE;
      rows.set(slot, own);
    }
    return this.bdd.cube(this.slotAt.length, (level) => {
      const slot = this.slotAt[level];
      const digit = rows.get(slot)?.[(level - slot.first) / slot.stride];
      return digit === undefined ? undefined : digit === '1';
    });
  }

  /** Renames each slot to another copy of its field, and quantifies away those for which `target` gives none. */
  move(set: Bdd, target: (slot: Slot) => Slot | undefined): Bdd {
    return this.bdd.rebuild(set, (level) => {
      const from = this.slotAt[level];
      const to = target(from);
      return to ? level + to.first - from.first : -1;
    });
  }

  forget(set: Bdd, unwanted: (slot: Slot) => boolean): Bdd {
    return this.move(set, (slot) => (unwanted(slot) ? undefined : slot));
  }

  contentsOf(set: Bdd, slot: Slot): Contents {
    const known = getOrCreate(this.contents, slot, () => new Map<Bdd, Contents>());
    return getOrCreate(known, set, () => this.inspect(set, slot));
  }

  /** A field that holds both integers and labels is listed twice. */
  typeOf(set: Bdd): PacketType {
    const known = this.types.get(set);
    if (known) return known;
    const fields = [...this.fields].sort().flatMap((name): FieldType[] => {
      const { absent: optional, integers, labels } = this.contentsOf(set, this.slot(name));
      return [
        ...(integers ? [{ name, optional, sort: 'integer' as const, ...integers }] : []),
        ...(labels.length > 0 ? [{ name, optional, sort: 'label' as const, labels }] : []),
      ];
    });
    const type = { empty: set === NONE, fields };
    this.types.set(set, type);
    return type;
  }

  /** A digit for each of the slot's rows, when it holds this value. Undefined if it cannot. */
  private rowsFor(slot: Slot, value: bigint | string): string | undefined {
    const isLabel = typeof value === 'string';
    const integer = isLabel ? BigInt(mustGet(this.codes, value)) : value;
    const width = slot.bits + SPARE_BITS;
    if (BigInt.asIntN(width, integer) !== integer) return undefined;
    const digits = BigInt.asUintN(width, integer).toString(2).padStart(width, '0');
    return `1${isLabel ? 1 : 0}${[...digits].reverse().join('')}`;
  }

  private row(slot: Slot, row: number): Bdd {
    return this.bdd.variable(slot.first + row * slot.stride);
  }

  private inspect(set: Bdd, slot: Slot): Contents {
    const absent = this.cheapest(set, slot, 1, (_, value) => (value ? Infinity : 0)) === 0;
    const integers = this.integersIn(set, slot);
    const hasLabels = this.cheapest(set, slot, 2, (_, value) => (value ? 0 : Infinity)) === 0;
    if (!hasLabels) return { absent, integers, labels: [] };
    const own = this.forget(set, (other) => other !== slot);
    return { absent, integers, labels: this.labelsIn(own, slot) };
  }

  /** A shortest path through the slot's first rows. `cost` is the length of the step that gives a row a value. */
  private cheapest(set: Bdd, slot: Slot, rows: number, cost: (row: number, value: boolean) => number): number {
    return this.bdd.reduce(
      set,
      slot.first + (rows - 1) * slot.stride + 1,
      (leaf) => (leaf === NONE ? Infinity : 0),
      (level, low, high) => {
        if (this.slotAt[level] !== slot) return Math.min(low, high);
        const row = (level - slot.first) / slot.stride;
        return Math.min(low + cost(row, false), high + cost(row, true));
      },
    );
  }

  private integersIn(set: Bdd, slot: Slot): Range | undefined {
    const fromBottom = this.distanceFromEnd(set, slot, false);
    if (fromBottom === undefined) return undefined;
    const { lo, hi } = domainOf(slot);
    return { lo: lo + fromBottom, hi: hi - (this.distanceFromEnd(set, slot, true) ?? 0n) };
  }

  /** How far the field's integers stay from the top or the bottom of its domain. Undefined if it holds none. */
  private distanceFromEnd(set: Bdd, slot: Slot, top: boolean): bigint | undefined {
    if (slot.bits + SPARE_BITS > WEIGHTS.length) return this.wideDistanceFromEnd(set, slot, top);
    const distance = this.cheapest(set, slot, rowsOf(slot), (row, value) => {
      if (isAsAtEnd(slot, row, value, top)) return 0;
      return row < FIRST_BIT ? Infinity : WEIGHTS[row - FIRST_BIT];
    });
    return distance === Infinity ? undefined : BigInt(distance);
  }

  /** The same shortest path in bigints, which are too slow for the many narrow fields. */
  private wideDistanceFromEnd(set: Bdd, slot: Slot, top: boolean): bigint | undefined {
    const never = 1n << BigInt(rowsOf(slot));
    const cost = (row: number, value: boolean): bigint => {
      if (isAsAtEnd(slot, row, value, top)) return 0n;
      return row < FIRST_BIT ? never : 1n << BigInt(row - FIRST_BIT);
    };
    const stop = slot.first + (rowsOf(slot) - 1) * slot.stride + 1;
    const distance = this.bdd.reduceTo(set, stop, never, 0n, (level, low, high) => {
      if (this.slotAt[level] !== slot) return min(low, high);
      const row = (level - slot.first) / slot.stride;
      return min(low + cost(row, false), high + cost(row, true));
    });
    return distance < never ? distance : undefined;
  }

  private labelsIn(set: Bdd, slot: Slot): string[] {
    const { bdd } = this;
    // The set speaks of this slot alone, so each label is one walk from the root.
    return this.labels.filter((_, code) => {
      let node = set;
      while (node > ALL) {
        const bit = (bdd.level(node) - slot.first) / slot.stride - FIRST_BIT;
        // The rows before the value are the presence bit and the label bit, which are both 1.
        const isSet = bit < 0 || (bit < 31 && ((code >> bit) & 1) === 1);
        node = isSet ? bdd.high(node) : bdd.low(node);
      }
      return node === ALL;
    });
  }
}
