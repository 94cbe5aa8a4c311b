// A sound bound on each channel's wait, worked back from the sinks.
import type { Classes } from '../classes/classes';
import type { Invariant } from '../invariants/invariants';
import type { Part } from '../../analysis/kinds';
import type { Solver } from '../solver/formula';
import type { TypedDesign } from '../../analysis/typedDesign';
import { Deriver, type Bound, type Goal, type Rule } from './bound';
import { Facts, NO_FACTS } from './facts';
import { offerRule } from './offering';
import { RuleScope, type Setting } from './scope';
import { readyRule, waitRule } from './waiting';

/** Gives the bound for a channel. */
export function waitBounds(
  design: TypedDesign,
  parts: readonly Part[],
  classes: Classes,
  invariants: readonly Invariant[],
  solver: Solver,
): (channel: number) => Bound {
  const setting = { design, parts, classes, facts: new Facts(design, parts, classes, invariants, solver) };
  const deriver = new Deriver(
    (goal) => ruleFor(setting, goal),
    (goal) => new RuleScope(setting, goal).none('is on a ring of waits, which no invariant breaks'),
  );
  return (channel) => deriver.derive({ ask: 'wait', channel, context: NO_FACTS });
}

function* ruleFor(setting: Setting, goal: Goal): Rule {
  const { facts, classes } = setting;
  const scope = new RuleScope(setting, goal);
  const unused = classes.sets[goal.channel].length === 0;
  switch (goal.ask) {
    case 'ready':
      return yield* readyRule(scope);
    case 'offer':
      return unused ? scope.none('never has a packet for this output') : yield* offerRule(scope);
    case 'wait': {
      if (unused) return scope.bound(0, 'never gets a packet here');
      const context = facts.assume(goal.context, facts.ofOffer(goal.channel));
      if (!facts.possible(context)) return scope.ruledOut('gets no packet here then', context);
      return yield* waitRule(new RuleScope(setting, { ...goal, context }));
    }
  }
}
