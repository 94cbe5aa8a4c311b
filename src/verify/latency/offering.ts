// The rules for how long a node can leave its output without an offer, which is what a join waits for.
import { plural } from '../../model/names';
import type { PartOf } from '../../analysis/kinds';
import { better, largest, type Rule } from './bound';
import { shaperGap, type RuleScope } from './scope';

export function* offerRule(scope: RuleScope): Rule {
  const { part, node } = scope;
  const [i] = node.inputs;
  switch (part.kind) {
    case 'source':
    case 'sink':
      return scope.longestUnwilling(part, 'offering');
    case 'queue': {
      const empty = scope.facts.assume(scope.goal.context, [{ channel: scope.goal.channel, is: 'empty' }]);
      if (!scope.facts.possible(empty)) return scope.ruledOut('holds a packet then', empty);
      const before = yield* scope.ask('offer', i, empty);
      if (part.flow) return scope.bound(before.cycles, 'passes an offer on at once', [before]);
      return scope.bound(before.cycles + 1, 'offers a cycle after a packet comes', [before], `${before.cycles} + 1`);
    }
    case 'function':
    case 'join': {
      const last = largest(yield* scope.askEach('offer', node.inputs));
      return scope.bound(last.cycles, 'offers once it is offered all that it needs', [last]);
    }
    case 'merge': {
      const first = (yield* scope.askEach('offer', node.inputs)).reduce(better);
      return scope.bound(first.cycles, 'offers as soon as any input does', [first]);
    }
    case 'delay': {
      const before = yield* scope.ask('offer', i);
      const sum = `${before.cycles} + ${part.cycles}`;
      return scope.bound(before.cycles + part.cycles, `offers ${plural(part.cycles, 'cycle')} late`, [before], sum);
    }
    case 'shaper': {
      const before = yield* scope.ask('offer', i);
      const gap = shaperGap(part);
      if (gap > before.cycles) return scope.bound(gap, `stays shut for up to ${plural(gap, 'cycle')}`);
      return scope.bound(before.cycles, 'is open by the time that a packet comes', [before]);
    }
    case 'switch':
      return yield* switch_(scope);
    case 'fork':
      return yield* fork(scope, part);
    default:
      return part satisfies never;
  }
}

function* switch_(scope: RuleScope): Rule {
  const { goal, facts, passages, setting } = scope;
  const [i] = scope.node.inputs;
  if (scope.used(scope.siblings()).length === 0) {
    const before = yield* scope.ask('offer', i);
    return scope.bound(before.cycles, 'sends every packet this way', [before]);
  }
  const feeder = setting.parts[setting.design.network.channels[i].from!];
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

function* fork(scope: RuleScope, { mode }: PartOf<'fork'>): Rule {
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
