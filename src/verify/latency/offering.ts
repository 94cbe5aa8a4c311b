// The rules for how long a node can leave its output without an offer, which is what a join waits for.
import { writerOf } from '../../compile/channelEnds';
import type { PartOf } from '../../analysis/kinds';
import { plural } from '../../model/names';
import { better, largest, type Rule } from './bound';
import { shaperGap, type RuleScope } from './scope';

/** A queue offers nothing only while it is empty, so its input's offer is asked for with that fact. */
export function* queueOffer(scope: RuleScope, { flow }: PartOf<'queue'>): Rule {
  const empty = scope.facts.assume(scope.goal.context, [{ channel: scope.goal.channel, is: 'empty' }]);
  if (!scope.facts.possible(empty)) return scope.ruledOut('holds a packet then', empty);
  const before = yield* scope.ask('offer', scope.node.inputs[0], empty);
  if (flow) return scope.bound(before.cycles, 'passes an offer on at once', [before]);
  return scope.bound(before.cycles + 1, 'offers a cycle after a packet comes', [before], `${before.cycles} + 1`);
}

export function* offerWithAllInputs(scope: RuleScope): Rule {
  const last = largest(yield* scope.askEach('offer', scope.node.inputs));
  return scope.bound(last.cycles, 'offers once it is offered all that it needs', [last]);
}

export function* mergeOffer(scope: RuleScope): Rule {
  const offers = yield* scope.askEach('offer', scope.node.inputs);
  const first = offers.reduce(better);
  return scope.bound(first.cycles, 'offers as soon as any input does', [first]);
}

export function* delayOffer(scope: RuleScope, { cycles }: PartOf<'delay'>): Rule {
  const before = yield* scope.ask('offer', scope.node.inputs[0]);
  const sum = `${before.cycles} + ${cycles}`;
  return scope.bound(before.cycles + cycles, `offers ${plural(cycles, 'cycle')} late`, [before], sum);
}

export function* shaperOffer(scope: RuleScope, part: PartOf<'shaper'>): Rule {
  const before = yield* scope.ask('offer', scope.node.inputs[0]);
  const gap = shaperGap(part);
  if (gap > before.cycles) return scope.bound(gap, `stays shut for up to ${plural(gap, 'cycle')}`);
  return scope.bound(before.cycles, 'is open by the time that a packet comes', [before]);
}

/** There is a bound if every packet goes this way, or if the invariants put one that does in the queue before it. */
export function* switchOffer(scope: RuleScope): Rule {
  const { goal, facts, passages, setting } = scope;
  const [i] = scope.node.inputs;
  if (scope.used(scope.siblings()).length === 0) {
    const before = yield* scope.ask('offer', i);
    return scope.bound(before.cycles, 'sends every packet this way', [before]);
  }
  const feeder = setting.parts[writerOf(setting.design.network, i)];
  const classes = [...setting.classes.sets[i].keys()].filter((x) =>
    passages.every(({ to, leadsTo }) => to === goal.channel || leadsTo[x].length === 0),
  );
  if (feeder.kind !== 'queue' || facts.possible(facts.assume(goal.context, [{ channel: i, is: 'lacking', classes }])))
    return scope.none('may send every packet another way');
  if (feeder.size === 1) return scope.ruledOut('has a packet for this output then', goal.context);
  const ahead = yield* scope.ask('wait', i);
  const phrase = 'has a packet for this output in the queue before it, by the invariants';
  return scope.bound(
    (feeder.size - 1) * (ahead.cycles + 1),
    phrase,
    [ahead],
    `${feeder.size - 1}·(${ahead.cycles} + 1)`,
  );
}

export function* forkOffer(scope: RuleScope, { mode }: PartOf<'fork'>): Rule {
  const [i] = scope.node.inputs;
  const before = yield* scope.ask('offer', i);
  if (mode === 'lazy') {
    const last = largest([before, ...(yield* scope.askEach('ready', scope.siblings()))]);
    if (last.cycles < Infinity || last === before)
      return scope.bound(last.cycles, 'offers once it has a packet and its other outputs are ready', [last]);
  }
  const held = yield* scope.ask('wait', i);
  const cycles = before.cycles + held.cycles;
  const sum = `${before.cycles} + ${held.cycles}`;
  return mode === 'lazy'
    ? scope.bound(cycles, 'offers by the time that its input is taken', [before, held], sum)
    : scope.bound(cycles + 1, 'finishes one packet, then needs the next', [before, held], `${sum} + 1`);
}
