// The rules for how long a node can leave its output without an offer, which is what a join waits for.
import { plural } from '../../model/names';
import type { PartOf } from '../../analysis/kinds';
import { better, largest, type Rule } from './bound';
import { shaperGap, type Site } from './site';

export function* offerRule(site: Site): Rule {
  const { part, node } = site;
  const [i] = node.inputs;
  switch (part.kind) {
    case 'source':
    case 'sink':
      return site.reluctance(part, 'offering');
    case 'queue': {
      const empty = site.facts.assume(site.goal.context, [{ channel: site.goal.channel, is: 'empty' }]);
      if (!site.facts.possible(empty)) return site.ruledOut('holds a packet then', empty);
      const before = yield* site.ask('offer', i, empty);
      if (part.flow) return site.bound(before.cycles, 'passes an offer on at once', [before]);
      return site.bound(before.cycles + 1, 'offers a cycle after a packet comes', [before], `${before.cycles} + 1`);
    }
    case 'function':
    case 'join': {
      const last = largest(yield* site.askEach('offer', node.inputs));
      return site.bound(last.cycles, 'offers once it is offered all that it needs', [last]);
    }
    case 'merge': {
      const first = (yield* site.askEach('offer', node.inputs)).reduce(better);
      return site.bound(first.cycles, 'offers as soon as any input does', [first]);
    }
    case 'delay': {
      const before = yield* site.ask('offer', i);
      const sum = `${before.cycles} + ${part.cycles}`;
      return site.bound(before.cycles + part.cycles, `offers ${plural(part.cycles, 'cycle')} late`, [before], sum);
    }
    case 'shaper': {
      const before = yield* site.ask('offer', i);
      const gap = shaperGap(part);
      if (gap > before.cycles) return site.bound(gap, `stays shut for up to ${plural(gap, 'cycle')}`);
      return site.bound(before.cycles, 'is open by the time that a packet comes', [before]);
    }
    case 'switch':
      return yield* switch_(site);
    case 'fork':
      return yield* fork(site, part);
    default:
      return part satisfies never;
  }
}

function* switch_(site: Site): Rule {
  const { goal, facts, passages, setting } = site;
  const [i] = site.node.inputs;
  if (site.used(site.siblings()).length === 0) {
    const before = yield* site.ask('offer', i);
    return site.bound(before.cycles, 'sends every packet this way', [before]);
  }
  const feeder = setting.parts[setting.design.network.channels[i].from!];
  const classes = [...setting.classes.sets[i].keys()].filter((x) =>
    passages.every(({ to, leadsTo }) => to === goal.channel || leadsTo[x].length === 0),
  );
  if (feeder.kind !== 'queue' || facts.possible(facts.assume(goal.context, [{ channel: i, is: 'lacking', classes }])))
    return site.none('may send every packet another way');
  if (feeder.size === 1) return site.ruledOut('has a packet for this output then', goal.context);
  const ahead = yield* site.ask('wait', i);
  const phrase = 'has a packet for this output in the queue before it, by the invariants';
  return site.bound(
    (feeder.size - 1) * (ahead.cycles + 1),
    phrase,
    [ahead],
    `${feeder.size - 1}·(${ahead.cycles} + 1)`,
  );
}

function* fork(site: Site, { mode }: PartOf<'fork'>): Rule {
  const [i] = site.node.inputs;
  const before = yield* site.ask('offer', i);
  if (mode === 'lazy') {
    const last = largest([before, ...(yield* site.askEach('ready', site.siblings()))]);
    if (last.cycles < Infinity || last === before)
      return site.bound(last.cycles, 'offers once it has a packet and its other outputs are ready', [last]);
  }
  const held = yield* site.ask('wait', i);
  const cycles = before.cycles + held.cycles;
  const sum = `${before.cycles} + ${held.cycles}`;
  return mode === 'lazy'
    ? site.bound(cycles, 'offers by the time that its input is taken', [before, held], sum)
    : site.bound(cycles + 1, 'finishes one packet, then needs the next', [before, held], `${sum} + 1`);
}
