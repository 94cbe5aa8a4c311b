// The variables of the Idle/Block equations, and how classes of packets pass from one channel's to another's.
import type { Passage } from '../classes/classes';
import type { Formula, Literal } from '../solver/formula';

/**
 * What a channel does again and again, that is, in infinitely many cycles of a run. The literature's Idle (it never
 * offers again) is the opposite of `offers`, and its Block (it is never ready again) the opposite of `ready`.
 */
export interface IdleBlockVariables {
  readonly offers: Literal;
  /** By class. */
  readonly offersClass: readonly Literal[];
  /** While a non-persistent channel offers, this says whether it transfers. */
  readonly ready: Literal;
  /** It offers and is blocked. */
  readonly dead: Literal;
  /** Only for a non-persistent channel, which may show some classes in vain while others transfer. */
  readonly takesClass?: readonly Literal[];
}

/** A channel's literals, one for each class. */
export type ByClass = (channel: number) => readonly Literal[];

export function freshVariables(formula: Formula, classes: number, nonPersistent: boolean): IdleBlockVariables {
  const offersClass = Array.from({ length: classes }, () => formula.fresh());
  const offers = formula.any(offersClass);
  const ready = formula.fresh();
  const common = { offers, offersClass, ready, dead: formula.all([offers, -ready]) };
  if (!nonPersistent) {
    // A blocked offer stays as it is, so it has one class.
    formula.atMostOne(offersClass, -ready);
    return common;
  }
  const takesClass = offersClass.map((offered) => formula.all([offered, formula.fresh()]));
  formula.equate(formula.any(takesClass), formula.all([offers, ready]));
  return { ...common, takesClass };
}

/** For passages from one input: while `condition` holds, each class before them leads to one after them. */
export function forwards(
  formula: Formula,
  passages: readonly Passage[],
  condition: Literal,
  before: ByClass,
  after = before,
): void {
  before(passages[0].from).forEach((cause, x) => {
    const results = passages.flatMap(({ to, leadsTo }) => leadsTo[x].map((y) => after(to)[y]));
    formula.imply([condition, cause], results);
  });
}

/** For passages to one output: while `condition` holds, each class after them comes from one before them. */
export function backwards(
  formula: Formula,
  passages: readonly Passage[],
  condition: Literal,
  before: ByClass,
  after = before,
): void {
  const results = after(passages[0].to);
  const causes = results.map((): Literal[] => []);
  for (const { from, leadsTo } of passages)
    leadsTo.forEach((own, x) => own.forEach((y) => causes[y].push(before(from)[x])));
  results.forEach((result, y) => formula.imply([condition, result], causes[y]));
}
