// Works out which packets a set's condition describes, and checks that they are bounded.
import { ExprError, namesIn, subexpressions, type Span } from '../../expr/ast';
import type { BoundSet } from '../../expr/bind';
import { fieldValues, fitsBits, MAX_FIELD_BITS, rangeOfBits, RESULT_BITS, widthOf } from '../../expr/integers';
import { suggestion } from '../../model/names';
import type { BoundType } from '../declared';
import type { PacketType } from '../type';
import { ALL, NONE, TooHard, type Bdd } from './bdd';
import { Evaluator } from './evaluator';
import { domainOf, PacketSpace } from './space';
import { Vocabulary } from './vocabulary';

/** Stands for every label that the set does not name. No real label is empty. */
const OTHER_LABEL = '';
const BUDGET = 100_000;

/**
 * A set written as a condition, worked out in a space of its own. What is drawn from it therefore does not depend
 * on the rest of the model.
 */
export interface DescribedSet {
  readonly condition: BoundSet;
  readonly space: PacketSpace;
  readonly members: Bdd;
  /** If not, `members` is wider than the set. */
  readonly exact: boolean;
  readonly type: PacketType;
  /** The type within which the condition is taken. */
  readonly declared?: BoundType;
}

/** Within a `declared` type the fields need no bounds. Otherwise the condition must bound each to `resultBits`. */
export function describeSet(
  condition: BoundSet,
  resultBits: number = RESULT_BITS[1],
  declared?: BoundType,
): DescribedSet {
  const vocabulary = new Vocabulary(resultBits);
  vocabulary.addCondition(condition.expr);
  if (declared) vocabulary.addType(declared.type);
  else allowAnything(vocabulary, condition);
  for (const interleave of [true, false]) {
    const space = new PacketSpace(vocabulary, interleave);
    const described = space.bdd.attempt(100 * BUDGET, () =>
      declared ? solveWithin(declared, condition, space) : solve(condition, space),
    );
    if (described) return described;
  }
  throw new TooHard();
}

function allowAnything(vocabulary: Vocabulary, { fields }: BoundSet): void {
  vocabulary.labels.add(OTHER_LABEL);
  if (vocabulary.resultBits === RESULT_BITS[1]) return;
  // With room for each constant, a value that is too wide is reported, and not left out in silence.
  const widths = [...vocabulary.constants].map((value) => widthOf({ lo: value, hi: value }));
  const widest = widths.reduce((most, width) => Math.max(most, width), vocabulary.resultBits);
  for (const field of fields.keys()) vocabulary.reserve(field, rangeOfBits(Math.min(widest, MAX_FIELD_BITS), false));
}

/** The set's packets in another space, and whether that is exactly them. */
export function membersIn(space: PacketSpace, set: DescribedSet): { members: Bdd; exact: boolean } {
  const evaluator = new Evaluator(space, 5 * BUDGET, true);
  const { yes } = evaluator.split(set.condition.expr, boxOf(space, set.type));
  return { members: yes, exact: evaluator.approximations === 0 };
}

/** All packets of a type whose fields are never absent. */
export function boxOf(space: PacketSpace, { fields }: PacketType): Bdd {
  return space.every((slot) => {
    const field = fields.find(({ name }) => name === slot.field);
    if (!field) return space.absent(slot);
    if (field.sort === 'integer') return space.inRange(slot, field);
    return field.labels.reduce((any, label) => space.bdd.or(any, space.equals(slot, label)), NONE);
  });
}

function solveWithin(declared: BoundType, condition: BoundSet, space: PacketSpace): DescribedSet {
  const { expr, text } = condition;
  const names = declared.fields.map(({ name }) => name);
  const clash = condition.paramReads.find(({ name }) => names.includes(name));
  if (clash) {
    const both = `a field of the type "${declared.name}" and a constant, a parameter or an index`;
    throw new ExprError(`"${clash.name}" is both ${both}. Rename one of them.`, clash);
  }
  const stranger = namesIn(expr).find(({ name }) => !names.includes(name));
  if (stranger) {
    const { name } = stranger;
    const hint = space.labels.includes(name) ? ` For the label, write '${name}'.` : suggestion(name, names);
    throw new ExprError(`The type "${declared.name}" has no field "${name}".${hint}`, stranger);
  }
  const rough = new Evaluator(space, BUDGET, true).split(expr, boxOf(space, declared.type)).yes;
  const fine = new Evaluator(space, 5 * BUDGET);
  const members = fine.split(expr, rough).yes;
  if (members === NONE)
    throw new ExprError(`No packet of the type "${declared.name}" satisfies this set.`, { start: 0, end: text.length });
  return { condition, space, members, exact: fine.approximations === 0, type: space.typeOf(members), declared };
}

function solve(condition: BoundSet, space: PacketSpace): DescribedSet {
  const { expr, fields } = condition;
  const { bdd, resultBits } = space;
  const lowest = -fieldValues(resultBits).hi;
  const fail = (message: string, field?: string): ExprError => {
    const whole: Span = { start: 0, end: condition.text.length };
    return new ExprError(message, namesIn(expr).find(({ name }) => name === field) ?? whole);
  };
  const tooLow = subexpressions(expr).find(
    (part) => part.op === 'constant' && typeof part.value === 'bigint' && part.value < lowest,
  );
  if (tooLow) throw new ExprError(`This bound does not fit ${resultBits} bits.`, tooLow);

  // First find the bounds, starting from every conceivable packet.
  const anything = [...fields].map(([name, sort]) =>
    sort === 'label'
      ? { name, sort, optional: false, labels: space.labels }
      : { name, sort, optional: false, ...domainOf(space.slot(name)) },
  );
  const rough = new Evaluator(space, BUDGET, true);
  let members = rough.split(expr, boxOf(space, { empty: false, fields: anything })).yes;
  const floors = space.every((slot) => {
    const { integers } = space.contentsOf(members, slot);
    return integers && integers.lo < lowest ? space.inRange(slot, { ...domainOf(slot), lo: 0n }) : ALL;
  });
  members = bdd.and(members, floors);

  // Those bounds may be too wide for the next step to compute with.
  const tooWide = space.typeOf(members).fields.find((field) => {
    return field.sort === 'integer' && space.slot(field.name).bits > resultBits && !fitsBits(field, resultBits);
  });
  if (tooWide) {
    const { name } = tooWide;
    throw fail(
      `The set does not bound "${name}" to ${resultBits} bits. For a wider field, give the source a type.`,
      name,
    );
  }

  // Within those bounds, arithmetic that was too costly may now be exact, and a divisor of 0 is a real fault.
  const fine = new Evaluator(space, 5 * BUDGET);
  members = fine.split(expr, members).yes;
  if (members === NONE) throw fail('No packet satisfies this set. A field with only an upper bound starts at 0.');
  const type = space.typeOf(members);
  for (const field of type.fields) {
    const { name } = field;
    if (field.sort === 'label') {
      if (field.labels.includes(OTHER_LABEL))
        throw fail(`The set does not bound "${name}". List its labels, as in ${name} in {a, b}.`, name);
    } else if (!fitsBits(field, resultBits)) {
      throw fail(
        `The set does not bound "${name}" to ${resultBits} bits, signed or unsigned. Give it a range, as in ${name} in [0..255]. If it is a label, quote it: '${name}'.`,
        name,
      );
    }
  }
  return { condition, space, members, exact: fine.approximations === 0, type };
}
