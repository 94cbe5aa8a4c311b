// A sound bound on each channel's wait, worked back from the sinks, and the table of rules by kind that gives it.
// A rule bounds one goal by the goals of the node's other ports. The longer ones are in waiting.ts and offering.ts.
import type { Part } from '../../analysis/kinds';
import type { RuleTable } from '../../analysis/ruleTable';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { Oracle } from '../../primitives/oracle';
import type { Classes } from '../classes/classes';
import type { Invariant } from '../invariants/invariants';
import type { Solver } from '../solver/formula';
import { Deriver, type Bound, type Goal, type Rule } from './bound';
import { Facts, NO_FACTS } from './facts';
import {
  delayOffer,
  forkOffer,
  mergeOffer,
  offerWithAllInputs,
  queueOffer,
  shaperOffer,
  switchOffer,
} from './offering';
import { RuleScope, type Setting } from './scope';
import {
  delayReady,
  delayWait,
  forkWait,
  functionWait,
  joinWait,
  mergeWait,
  queueReady,
  readyWithNeighbours,
  shaperReady,
  shaperWait,
  switchWait,
} from './waiting';

/** A rule that needs no other goal gives its bound at once. */
type Answer = Rule | Bound;

/**
 * For each kind, the most cycles in a row in which
 * - `wait`: an input offers and is not taken;
 * - `ready`: an input is not ready, whether or not it offers. A lazy fork needs this of all its outputs but one;
 * - `offer`: an output offers nothing, which is what a join waits for.
 */
const LATENCY_RULES: {
  readonly [Kind in Part['kind']]: Record<Goal['ask'], RuleTable<Part, RuleScope, Answer>[Kind]>;
} = {
  source: { wait: boundaryReady, ready: boundaryReady, offer: boundaryOffer },
  sink: { wait: boundaryReady, ready: boundaryReady, offer: boundaryOffer },
  queue: { wait: queueReady, ready: queueReady, offer: queueOffer },
  function: { wait: functionWait, ready: (scope) => readyWithNeighbours(scope), offer: offerWithAllInputs },
  fork: { wait: forkWait, ready: (scope) => readyWithNeighbours(scope), offer: forkOffer },
  join: { wait: joinWait, ready: (scope) => readyWithNeighbours(scope), offer: offerWithAllInputs },
  switch: { wait: switchWait, ready: readyOnlyIfOffered, offer: switchOffer },
  merge: { wait: mergeWait, ready: readyOnlyIfOffered, offer: mergeOffer },
  delay: { wait: delayWait, ready: delayReady, offer: delayOffer },
  shaper: { wait: shaperWait, ready: shaperReady, offer: shaperOffer },
};

function boundaryReady(scope: RuleScope, oracle: Oracle): Bound {
  return scope.longestUnwilling(oracle, 'ready');
}

function boundaryOffer(scope: RuleScope, oracle: Oracle): Bound {
  return scope.longestUnwilling(oracle, 'offering');
}

function readyOnlyIfOffered(scope: RuleScope): Bound {
  return scope.none('is ready only while it is offered a packet');
}

function* ruleOfKind(scope: RuleScope): Rule {
  const { part, goal } = scope;
  // TypeScript cannot tell that the rule under a part's kind takes that very part.
  const rule = LATENCY_RULES[part.kind][goal.ask] as (scope: RuleScope, part: Part) => Answer;
  const answer = rule(scope, part);
  return 'cycles' in answer ? answer : yield* answer;
}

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
      return yield* ruleOfKind(scope);
    case 'offer':
      return unused ? scope.none('never has a packet for this output') : yield* ruleOfKind(scope);
    case 'wait': {
      if (unused) return scope.bound(0, 'never gets a packet here');
      const context = facts.assume(goal.context, facts.ofOffer(goal.channel));
      if (!facts.possible(context)) return scope.ruledOut('gets no packet here then', context);
      return yield* ruleOfKind(new RuleScope(setting, { ...goal, context }));
    }
  }
}
