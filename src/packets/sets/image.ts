// What a rewrite makes of whole sets of packets, forwards and backwards.
import { ExprError, namesIn, type Assignment, type Expr } from '../../expr/ast';
import type { BoundRewrite } from '../../expr/bind';
import { fieldValues, MAX_FIELD_BITS, RESULT_BITS, within } from '../../expr/integers';
import { grouped } from '../../model/names';
import { ALL, NONE, type Bdd } from './bdd';
import type { Evaluator } from './evaluator';

/** A rewrite as a relation between the inputs' packets and the next copies of the fields that it assigns. */
interface Rewriting {
  readonly relation: Bdd;
  readonly assigned: ReadonlySet<string>;
  dropped(field: string): boolean;
}

/** The packets that a rewrite makes from any one packet of each input. No input is empty. */
export function image(evaluator: Evaluator, rewrite: BoundRewrite, inputs: readonly Bdd[]): Bdd {
  const { space } = evaluator;
  const { relation, assigned, dropped } = rewriting(evaluator, rewrite, inputs);
  const result = space.move(relation, (slot) => {
    if (slot.copy === 'next') return space.slot(slot.field);
    return slot.copy === 0 && !assigned.has(slot.field) && !dropped(slot.field) ? slot : undefined;
  });
  const withoutDropped = space.every((slot) => (dropped(slot.field) ? space.absent(slot) : ALL));
  return space.bdd.and(result, withoutDropped);
}

/**
 * The reverse of `image`: for a set of results, the combinations of packets that the rewrite turns into one of them.
 * Input k's packet is in copy k of the fields that are read from it.
 */
export function preimage(evaluator: Evaluator, rewrite: BoundRewrite, inputs: readonly Bdd[]): (results: Bdd) => Bdd {
  const { space } = evaluator;
  const { relation, assigned, dropped } = rewriting(evaluator, rewrite, inputs);
  const withoutDropped = space.every((slot) => (dropped(slot.field) ? space.absent(slot) : ALL));
  return (results) => {
    const wanted = space.move(space.bdd.and(results, withoutDropped), (slot) => {
      if (assigned.has(slot.field)) return space.slot(slot.field, 'next');
      return dropped(slot.field) ? undefined : slot;
    });
    return space.forget(space.bdd.and(relation, wanted), (slot) => slot.copy === 'next');
  };
}

function rewriting(evaluator: Evaluator, rewrite: BoundRewrite, inputs: readonly Bdd[]): Rewriting {
  const { space } = evaluator;
  const { bdd } = space;
  const reads = rewrite.assignments.flatMap(({ value }) => namesIn(value));
  const together = inputs.reduce((joined, set, input) => {
    const wanted = new Set(reads.filter((read) => read.input === input).map(({ name }) => name));
    const copied = space.move(set, ({ field }) => (wanted.has(field) ? space.slot(field, input) : undefined));
    return bdd.and(joined, copied);
  });

  const kept = new Set<string>();
  const assigned = new Set<string>();
  let relation = together;
  for (const assignment of rewrite.assignments) {
    const { field, value } = assignment;
    if (value.op === 'name' && value.name === field && !value.input) {
      // `x := x` changes nothing, but it is still an error if a packet lacks the field.
      evaluator.evaluate(value, together);
      kept.add(field);
    } else {
      relation = relate(evaluator, assignment, rewrite.text, together, relation);
      assigned.add(field);
    }
  }

  const dropped = (field: string): boolean =>
    (rewrite.dropAll || rewrite.drops.includes(field)) && !kept.has(field) && !assigned.has(field);
  return { relation, assigned, dropped };
}

/** Narrows `relation` so that the field's next copy holds the assigned value. `text` is the whole rewrite's. */
function relate(evaluator: Evaluator, assignment: Assignment, text: string, packets: Bdd, relation: Bdd): Bdd {
  const { field, value: expr } = assignment;
  const { space } = evaluator;
  const { bdd, vectors } = space;
  const next = space.slot(field, 'next');
  const value = evaluator.evaluate(expr, packets);
  if (value.sort === 'label') {
    const cases = [...value.cases].map(([label, when]) => bdd.and(when, space.equals(next, label)));
    const anyCase = cases.reduce((a, b) => bdd.or(a, b), NONE);
    return bdd.and(relation, anyCase);
  }

  const isCopy = value.wide !== undefined || (space.resultBits > RESULT_BITS[1] && picksWideLiteral(expr, text));
  const bits = isCopy ? MAX_FIELD_BITS : space.resultBits;
  const room = fieldValues(Math.min(next.bits, bits));
  const { lo, hi, vector } = within(value, room) ? value : evaluator.tighten(value, packets);
  if (!within({ lo, hi }, room)) {
    if (within({ lo, hi }, fieldValues(bits))) space.outgrown.set(field, { lo, hi });
    const message = `"${field}" can outgrow ${grouped(bits)} bits: it reaches ${hi > fieldValues(bits).hi ? hi : lo}.`;
    throw new ExprError(`${message} Wrap it with %, as in (…) % 256.`, expr);
  }
  const exact = evaluator.afford(
    assignment,
    () => vector && bdd.and(relation, bdd.and(space.holds(next, 'integer'), vectors.equal(space.value(next), vector))),
    4,
  );
  return exact ?? bdd.and(relation, space.inRange(next, evaluator.tighten(value, packets)));
}

/** Whether the value can be a wide number that is written out. That is copied, whereas `2^70` is computed. */
function picksWideLiteral(expr: Expr, text: string): boolean {
  if (expr.op === '?') return picksWideLiteral(expr.yes, text) || picksWideLiteral(expr.no, text);
  if (expr.op !== 'constant' || typeof expr.value !== 'bigint') return false;
  return expr.value > fieldValues(RESULT_BITS[2]).hi && /^[\s(]*\w+[\s)]*$/.test(text.slice(expr.start, expr.end));
}
