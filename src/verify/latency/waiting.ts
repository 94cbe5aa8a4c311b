// The rules for how long a node can keep its input waiting. They rest on persistence, as the deadlock equations do.
import type { PartOf } from '../../analysis/kinds';
import { plural } from '../../model/names';
import { better, largest, type Rule } from './bound';
import { NO_FACTS } from './facts';
import { shaperGap, type RuleScope } from './scope';

export function* functionWait(scope: RuleScope): Rule {
  const after = yield* scope.ask('wait', scope.node.outputs[0]);
  return scope.bound(after.cycles, 'adds no wait', [after]);
}

export function delayWait(scope: RuleScope, part: PartOf<'delay'>): Rule {
  return heldBack(scope, part.cycles, plural(part.cycles, 'cycle'), delayReady(scope, part));
}

export function shaperWait(scope: RuleScope, part: PartOf<'shaper'>): Rule {
  const gap = shaperGap(part);
  return heldBack(scope, gap, `up to ${plural(gap, 'cycle')}`, shaperReady(scope, part));
}

/** The node's own cycles and then its output's wait. An input that is ready waits no longer, so `ready` is a bound too. */
function* heldBack(scope: RuleScope, own: number, duration: string, ready: Rule): Rule {
  const after = yield* scope.ask('wait', scope.node.outputs[0]);
  const inTurn = scope.bound(
    own + after.cycles,
    `holds a packet back for ${duration}`,
    [after],
    `${own} + ${after.cycles}`,
  );
  return better(inTurn, yield* ready);
}

export function* switchWait(scope: RuleScope): Rule {
  const slowest = largest(yield* scope.askEach('wait', scope.used(scope.node.outputs)));
  return scope.bound(slowest.cycles, 'waits as long as the slowest output that it can pick', [slowest]);
}

export function* joinWait(scope: RuleScope): Rule {
  const others = yield* scope.askEach('offer', scope.siblings());
  const after = yield* scope.ask('wait', scope.node.outputs[0]);
  if (others.length === 0) return scope.bound(after.cycles, 'adds no wait', [after]);
  const last = largest(others);
  const phrase = 'waits for its other inputs, then its output';
  const inTurn = scope.bound(last.cycles + after.cycles, phrase, [last, after], `${last.cycles} + ${after.cycles}`);
  return better(inTurn, yield* readyWithNeighbours(scope));
}

/** Readiness and offers persist, so those that a node needs are all there once the slowest is. `gap` is its own pause. */
export function* readyWithNeighbours(scope: RuleScope, gap = 0): Rule {
  const outputsReady = yield* scope.askEach('ready', scope.node.outputs);
  const othersOffer = yield* scope.askEach('offer', scope.siblings());
  const last = largest([...outputsReady, ...othersOffer]);
  if (gap > last.cycles) return scope.bound(gap, `stays shut for up to ${plural(gap, 'cycle')}`);
  return scope.bound(last.cycles, 'is ready once all that it needs is', [last]);
}

export function* delayReady(scope: RuleScope, { cycles }: PartOf<'delay'>): Rule {
  if (cycles > 0) return scope.none('counts down only while it is offered a packet');
  return yield* readyWithNeighbours(scope);
}

export function shaperReady(scope: RuleScope, part: PartOf<'shaper'>): Rule {
  return readyWithNeighbours(scope, shaperGap(part));
}

/** A queue is not ready only while it is full, so its head's wait is asked for with that fact. */
export function* queueReady(scope: RuleScope, { size, init, flow, pipe }: PartOf<'queue'>): Rule {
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

/** Each input that is served first takes the output's wait, and one cycle for its transfer. */
export function* mergeWait(scope: RuleScope, { policy }: PartOf<'merge'>): Rule {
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

export function* forkWait(scope: RuleScope, { mode }: PartOf<'fork'>): Rule {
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
