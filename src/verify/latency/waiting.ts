// The rules for how long a node can keep its input waiting. They rest on persistence, as the deadlock equations do.
import { plural } from '../../model/names';
import type { PartOf } from '../../analysis/kinds';
import { better, largest, type Rule } from './bound';
import { NO_FACTS } from './facts';
import { shaperGap, type RuleScope } from './scope';

/** While the input offers. */
export function* waitRule(scope: RuleScope): Rule {
  const { part, node } = scope;
  const [o] = node.outputs;
  switch (part.kind) {
    case 'source':
    case 'sink':
    case 'queue':
      return yield* readyRule(scope);
    case 'function': {
      const after = yield* scope.ask('wait', o);
      return scope.bound(after.cycles, 'adds no wait', [after]);
    }
    case 'delay':
    case 'shaper': {
      const own = part.kind === 'delay' ? part.cycles : shaperGap(part);
      const after = yield* scope.ask('wait', o);
      const phrase = `holds a packet back for ${part.kind === 'shaper' ? 'up to ' : ''}${plural(own, 'cycle')}`;
      return better(
        scope.bound(own + after.cycles, phrase, [after], `${own} + ${after.cycles}`),
        yield* readyRule(scope),
      );
    }
    case 'switch': {
      const slowest = largest(yield* scope.askEach('wait', scope.used(node.outputs)));
      return scope.bound(slowest.cycles, 'waits as long as the slowest output that it can pick', [slowest]);
    }
    case 'merge':
      return yield* merge(scope, part);
    case 'join': {
      const others = yield* scope.askEach('offer', scope.siblings());
      const after = yield* scope.ask('wait', o);
      if (others.length === 0) return scope.bound(after.cycles, 'adds no wait', [after]);
      const last = largest(others);
      const sum = `${last.cycles} + ${after.cycles}`;
      const inTurn = scope.bound(
        last.cycles + after.cycles,
        'waits for its other inputs, then its output',
        [last, after],
        sum,
      );
      return better(inTurn, yield* readyRule(scope));
    }
    case 'fork':
      return yield* fork(scope, part);
    default:
      return part satisfies never;
  }
}

/** Whether or not the input offers. A lazy fork needs this of all its outputs but one. */
export function* readyRule(scope: RuleScope): Rule {
  const { part, node } = scope;
  switch (part.kind) {
    case 'source':
    case 'sink':
      return scope.longestUnwilling(part, 'ready');
    case 'queue':
      return yield* queue(scope, part);
    case 'switch':
    case 'merge':
      return scope.none('is ready only while it is offered a packet');
    case 'delay':
    case 'shaper':
    case 'function':
    case 'fork':
    case 'join': {
      if (part.kind === 'delay' && part.cycles > 0) return scope.none('counts down only while it is offered a packet');
      const needs = [
        ...(yield* scope.askEach('ready', node.outputs)),
        ...(yield* scope.askEach('offer', scope.siblings())),
      ];
      const last = largest(needs);
      const gap = part.kind === 'shaper' ? shaperGap(part) : 0;
      if (gap > last.cycles) return scope.bound(gap, `stays shut for up to ${plural(gap, 'cycle')}`);
      return scope.bound(last.cycles, 'is ready once all that it needs is', [last]);
    }
    default:
      return part satisfies never;
  }
}

function* queue(scope: RuleScope, { size, init, flow, pipe }: PartOf<'queue'>): Rule {
  const [o] = scope.node.outputs;
  const full = scope.facts.assume(scope.goal.context, [{ channel: o, is: 'full' }]);
  if (scope.used([o]).length === 0) return scope.bound(0, 'is always empty');
  if (!scope.facts.possible(full)) return scope.ruledOut('has room then', full);
  const head = yield* scope.ask('wait', o, full);
  if (pipe) return scope.bound(head.cycles, 'takes a packet as its head leaves', [head]);
  const afterwards = scope.bound(
    head.cycles + 1,
    'has room a cycle after its head leaves',
    [head],
    `${head.cycles} + 1`,
  );
  if (init.length === size || (size === 1 && !flow)) return afterwards;
  // It fills only in a cycle in which its head stalls. That cycle is before the wait, so the facts do not cover it.
  const always = yield* scope.ask('wait', o, NO_FACTS);
  return better(scope.bound(always.cycles, 'is full no longer than its head waits', [always]), afterwards);
}

function* merge(scope: RuleScope, { policy }: PartOf<'merge'>): Rule {
  const rivals = scope.used(scope.node.inputs);
  const [o] = scope.node.outputs;
  if (policy === 'round-robin' || rivals.length === 1) {
    const after = yield* scope.ask('wait', o);
    const w = after.cycles;
    const others = rivals.length - 1;
    const phrase = `serves up to ${plural(others, 'other input')} first`;
    return scope.bound((w + 1) * rivals.length - 1, phrase, [after], `${others}·(${w} + 1) + ${w}`);
  }
  if (rivals[0] !== scope.goal.channel) return scope.none('has inputs of higher priority, which can starve this one');
  const after = yield* scope.ask('wait', o, NO_FACTS);
  return scope.bound(2 * after.cycles, 'first finishes with an input that has stalled', [after], `2·${after.cycles}`);
}

function* fork(scope: RuleScope, { mode }: PartOf<'fork'>): Rule {
  const { outputs } = scope.node;
  if (mode === 'eager' || outputs.length === 1) {
    const slowest = largest(yield* scope.askEach('wait', outputs));
    return scope.bound(slowest.cycles, 'waits as long as its slowest copy', [slowest]);
  }
  const ready = yield* scope.askEach('ready', outputs);
  const slowest = largest(ready);
  if (slowest.cycles < Infinity) return scope.bound(slowest.cycles, 'waits until all its outputs are ready', [slowest]);
  // One output may need the offer before it gets ready, and it has that once the others are.
  const j = ready.indexOf(slowest);
  const rest = largest(ready.toSpliced(j, 1));
  const after = yield* scope.ask('wait', outputs[j]);
  const sum = `${rest.cycles} + ${after.cycles}`;
  return scope.bound(rest.cycles + after.cycles, 'waits for its other outputs, then the last', [after, rest], sum);
}
