// The rules for how long a node can keep its input waiting. They rest on persistence, as the deadlock equations do.
import { plural } from '../../model/names';
import type { PartOf } from '../../analysis/kinds';
import { better, largest, type Rule } from './bound';
import { NO_FACTS } from './facts';
import { shaperGap, type Site } from './site';

/** While the input offers. */
export function* waitRule(site: Site): Rule {
  const { part, node } = site;
  const [o] = node.outputs;
  switch (part.kind) {
    case 'source':
    case 'sink':
    case 'queue':
      return yield* readyRule(site);
    case 'function': {
      const after = yield* site.ask('wait', o);
      return site.bound(after.cycles, 'adds no wait', [after]);
    }
    case 'delay':
    case 'shaper': {
      const own = part.kind === 'delay' ? part.cycles : shaperGap(part);
      const after = yield* site.ask('wait', o);
      const phrase = `holds a packet back for ${part.kind === 'shaper' ? 'up to ' : ''}${plural(own, 'cycle')}`;
      return better(
        site.bound(own + after.cycles, phrase, [after], `${own} + ${after.cycles}`),
        yield* readyRule(site),
      );
    }
    case 'switch': {
      const slowest = largest(yield* site.askEach('wait', site.used(node.outputs)));
      return site.bound(slowest.cycles, 'waits as long as the slowest output that it can pick', [slowest]);
    }
    case 'merge':
      return yield* merge(site, part);
    case 'join': {
      const others = yield* site.askEach('offer', site.siblings());
      const after = yield* site.ask('wait', o);
      if (others.length === 0) return site.bound(after.cycles, 'adds no wait', [after]);
      const last = largest(others);
      const sum = `${last.cycles} + ${after.cycles}`;
      const inTurn = site.bound(
        last.cycles + after.cycles,
        'waits for its other inputs, then its output',
        [last, after],
        sum,
      );
      return better(inTurn, yield* readyRule(site));
    }
    case 'fork':
      return yield* fork(site, part);
    default:
      return part satisfies never;
  }
}

/** Whether or not the input offers. A lazy fork needs this of all its outputs but one. */
export function* readyRule(site: Site): Rule {
  const { part, node } = site;
  switch (part.kind) {
    case 'source':
    case 'sink':
      return site.reluctance(part, 'ready');
    case 'queue':
      return yield* queue(site, part);
    case 'switch':
    case 'merge':
      return site.none('is ready only while it is offered a packet');
    case 'delay':
    case 'shaper':
    case 'function':
    case 'fork':
    case 'join': {
      if (part.kind === 'delay' && part.cycles > 0) return site.none('counts down only while it is offered a packet');
      const needs = [
        ...(yield* site.askEach('ready', node.outputs)),
        ...(yield* site.askEach('offer', site.siblings())),
      ];
      const last = largest(needs);
      const gap = part.kind === 'shaper' ? shaperGap(part) : 0;
      if (gap > last.cycles) return site.bound(gap, `stays shut for up to ${plural(gap, 'cycle')}`);
      return site.bound(last.cycles, 'is ready once all that it needs is', [last]);
    }
    default:
      return part satisfies never;
  }
}

function* queue(site: Site, { size, init, flow, pipe }: PartOf<'queue'>): Rule {
  const [o] = site.node.outputs;
  const full = site.facts.assume(site.goal.context, [{ channel: o, is: 'full' }]);
  if (site.used([o]).length === 0) return site.bound(0, 'is always empty');
  if (!site.facts.possible(full)) return site.ruledOut('has room then', full);
  const head = yield* site.ask('wait', o, full);
  if (pipe) return site.bound(head.cycles, 'takes a packet as its head leaves', [head]);
  const afterwards = site.bound(
    head.cycles + 1,
    'has room a cycle after its head leaves',
    [head],
    `${head.cycles} + 1`,
  );
  if (init.length === size || (size === 1 && !flow)) return afterwards;
  // It fills only in a cycle in which its head stalls. That cycle is before the wait, so the facts do not cover it.
  const always = yield* site.ask('wait', o, NO_FACTS);
  return better(site.bound(always.cycles, 'is full no longer than its head waits', [always]), afterwards);
}

function* merge(site: Site, { policy }: PartOf<'merge'>): Rule {
  const rivals = site.used(site.node.inputs);
  const [o] = site.node.outputs;
  if (policy === 'round-robin' || rivals.length === 1) {
    const after = yield* site.ask('wait', o);
    const w = after.cycles;
    const others = rivals.length - 1;
    const phrase = `serves up to ${plural(others, 'other input')} first`;
    return site.bound((w + 1) * rivals.length - 1, phrase, [after], `${others}·(${w} + 1) + ${w}`);
  }
  if (rivals[0] !== site.goal.channel) return site.none('has inputs of higher priority, which can starve this one');
  const after = yield* site.ask('wait', o, NO_FACTS);
  return site.bound(2 * after.cycles, 'first finishes with an input that has stalled', [after], `2·${after.cycles}`);
}

function* fork(site: Site, { mode }: PartOf<'fork'>): Rule {
  const { outputs } = site.node;
  if (mode === 'eager' || outputs.length === 1) {
    const slowest = largest(yield* site.askEach('wait', outputs));
    return site.bound(slowest.cycles, 'waits as long as its slowest copy', [slowest]);
  }
  const ready = yield* site.askEach('ready', outputs);
  const slowest = largest(ready);
  if (slowest.cycles < Infinity) return site.bound(slowest.cycles, 'waits until all its outputs are ready', [slowest]);
  // One output may need the offer before it gets ready, and it has that once the others are.
  const j = ready.indexOf(slowest);
  const rest = largest(ready.toSpliced(j, 1));
  const after = yield* site.ask('wait', outputs[j]);
  const sum = `${rest.cycles} + ${after.cycles}`;
  return site.bound(rest.cycles + after.cycles, 'waits for its other outputs, then the last', [after, rest], sum);
}
