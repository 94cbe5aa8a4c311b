// Works out which packets a set's condition describes, and checks that they are bounded.
import { ExprError, namesIn, subexpressions, type Span } from '../../expr/ast';
import type { BoundSet } from '../../expr/bind';
import { FIELD_VALUES, SIGNED_32, UNSIGNED_32, within } from '../../expr/integers';
import type { PacketType } from '../type';
import { ALL, NONE, TooHard, type Bdd } from './bdd';
import { Evaluator } from './evaluator';
import { DOMAIN, PacketSpace } from './space';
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
}

export function describeSet(condition: BoundSet): DescribedSet {
  const vocabulary = new Vocabulary();
  vocabulary.addCondition(condition.expr);
  vocabulary.labels.add(OTHER_LABEL);
  for (const interleave of [true, false]) {
    const space = new PacketSpace(vocabulary, interleave);
    const described = space.bdd.attempt(100 * BUDGET, () => solve(condition, space));
    if (described) return described;
  }
  throw new TooHard();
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

function solve(condition: BoundSet, space: PacketSpace): DescribedSet {
  const { expr, fields } = condition;
  const { bdd } = space;
  const fail = (message: string, field?: string): ExprError => {
    const whole: Span = { start: 0, end: condition.text.length };
    return new ExprError(message, namesIn(expr).find(({ name }) => name === field) ?? whole);
  };
  const tooLow = subexpressions(expr).find(
    (part) => part.op === 'constant' && typeof part.value === 'bigint' && part.value < -FIELD_VALUES.hi,
  );
  if (tooLow) throw new ExprError('This bound does not fit 32 bits.', tooLow);

  // First find the bounds, starting from every conceivable packet.
  const anything = [...fields].map(([name, sort]) =>
    sort === 'label'
      ? { name, sort, optional: false, labels: space.labels }
      : { name, sort, optional: false, ...DOMAIN },
  );
  const rough = new Evaluator(space, BUDGET, true);
  let members = rough.split(expr, boxOf(space, { empty: false, fields: anything })).yes;
  const floors = space.every((slot) => {
    const { integers } = space.contentsOf(members, slot);
    return integers && integers.lo < -FIELD_VALUES.hi ? space.inRange(slot, { lo: 0n, hi: DOMAIN.hi }) : ALL;
  });
  members = bdd.and(members, floors);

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
    } else if (!within(field, SIGNED_32) && !within(field, UNSIGNED_32)) {
      throw fail(
        `The set does not bound "${name}" to 32 bits, signed or unsigned. Give it a range, as in ${name} in [0..255]. If it is a label, quote it: '${name}'.`,
        name,
      );
    }
  }
  return { condition, space, members, exact: fine.approximations === 0, type };
}
