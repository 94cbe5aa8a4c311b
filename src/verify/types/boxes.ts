// A set of packets as a union of boxes, which is how people and other programs read it.
import { RESULT_BITS, type Range } from '../../expr/integers';
import type { Box, Integer } from '../../model/model';
import { exactInteger, toInteger } from '../../model/values';
import { ALL, NONE, type Bdd } from '../../packets/sets/bdd';
import type { PacketSpace, Slot } from '../../packets/sets/space';
import { describeValues } from '../../packets/type';

const MAX_BOXES = 1024;
/** Each box costs several passes over the set, and a wide field makes those long. */
const MAX_WIDE_BOXES = 64;
const STEP_BUDGET = 2_000_000;

export interface Boxes {
  readonly boxes: readonly Box[];
  /** Whether they hold more packets than the set does. */
  readonly widened: boolean;
}

/** What a box says of one field. Undefined is a field that its packets lack. */
type Side = Box[string] | undefined;

export function boxesOf(space: PacketSpace, set: Bdd): Boxes {
  const fields = [...new Set(space.typeOf(set).fields.map(({ name }) => name))];
  const own = space.forget(set, ({ field }) => !fields.includes(field));
  const isWide = fields.some((field) => space.slot(field).bits > RESULT_BITS[2]);
  const limit = isWide ? MAX_WIDE_BOXES : MAX_BOXES;
  const exact = space.bdd.attempt(STEP_BUDGET, () => cover(space, own, fields, exactSides, limit));
  if (exact) return { boxes: exact, widened: false };
  return { boxes: cover(space, own, fields, outerSides, Infinity)!, widened: true };
}

/** The packets of some boxes. */
export function setOfBoxes(space: PacketSpace, boxes: readonly Box[]): Bdd {
  const sets = boxes.map((box) => space.every((slot) => setOfSide(space, slot, box[slot.field])));
  return sets.reduce((all, set) => space.bdd.or(all, set), NONE);
}

/** As in `dst in [0..3] && colour in {req}`, which a source would read as the same set. */
export function describeBox(box: Box): string {
  const parts = Object.entries(box).map(([field, side]) => {
    if (isLabels(side)) return `${field} in {${side.join(', ')}}`;
    const range = rangeOf(side);
    const values = describeValues({ name: field, optional: false, sort: 'integer', ...range });
    return `${field} ${range.lo === range.hi ? '==' : 'in'} ${values}`;
  });
  return parts.join(' && ') || 'token';
}

function setOfSide(space: PacketSpace, slot: Slot, side: Side): Bdd {
  if (!side) return space.absent(slot);
  if (!isLabels(side)) return space.inRange(slot, rangeOf(side));
  return side.reduce((any, label) => space.bdd.or(any, space.equals(slot, label)), NONE);
}

/** Divides a set by one field, into sides that each come with a set of the other fields. */
type Divide = (space: PacketSpace, set: Bdd, slot: Slot) => Iterable<readonly [Side, Bdd]>;

function cover(space: PacketSpace, whole: Bdd, fields: string[], divide: Divide, limit: number): Box[] | undefined {
  const boxes: Box[] = [];
  const visit = (set: Bdd, depth: number, box: Box): boolean => {
    if (depth === fields.length) {
      boxes.push(box);
      return boxes.length <= limit;
    }
    for (const [side, others] of divide(space, set, space.slot(fields[depth])))
      if (!visit(others, depth + 1, side ? { ...box, [fields[depth]]: side } : box)) return false;
    return true;
  };
  return whole === NONE || visit(whole, 0, {}) ? boxes : undefined;
}

function besides(space: PacketSpace, set: Bdd, slot: Slot, values: Bdd): Bdd {
  return space.forget(space.bdd.and(set, values), (other) => other === slot);
}

/** Values belong to one side if the other fields can be just the same beside each. */
function* exactSides(space: PacketSpace, set: Bdd, slot: Slot): Iterable<readonly [Side, Bdd]> {
  const { bdd } = space;
  const valuesIn = (packets: Bdd): Bdd => space.forget(packets, (other) => other !== slot);
  for (let left = valuesIn(set); left !== NONE;) {
    const { absent, integers, labels } = space.contentsOf(left, slot);
    const first = absent ? space.absent(slot) : space.equals(slot, integers?.lo ?? labels[0]);
    const others = besides(space, set, slot, first);
    const alike = bdd.minus(left, valuesIn(bdd.xor(set, others)));
    let side: Side;
    if (!absent && integers) side = pair(runFrom(space, alike, slot, integers));
    else if (!absent) side = space.contentsOf(alike, slot).labels;
    yield [side, others];
    left = bdd.minus(left, setOfSide(space, slot, side));
  }
}

/** The unbroken run of values that starts at the range's lower end. */
function runFrom(space: PacketSpace, values: Bdd, slot: Slot, range: Range): Range {
  const gap = space.contentsOf(space.bdd.minus(space.inRange(slot, range), values), slot).integers;
  return gap ? { lo: range.lo, hi: gap.lo - 1n } : range;
}

/** One side for each sort of value, whatever the other fields are. */
function* outerSides(space: PacketSpace, set: Bdd, slot: Slot): Iterable<readonly [Side, Bdd]> {
  const { absent, integers, labels } = space.contentsOf(set, slot);
  if (absent) yield [undefined, besides(space, set, slot, space.absent(slot))];
  const present = space.bdd.minus(ALL, space.absent(slot));
  if (integers) yield [pair(integers), besides(space, set, slot, present)];
  if (labels.length > 0) yield [labels, besides(space, set, slot, present)];
}

function pair({ lo, hi }: Range): [Integer, Integer] {
  return [toInteger(lo), toInteger(hi)];
}

function rangeOf([lo, hi]: readonly [Integer, Integer]): Range {
  return { lo: exactInteger(lo), hi: exactInteger(hi) };
}

function isLabels(side: Box[string]): side is readonly string[] {
  return side.every((item) => typeof item === 'string');
}
