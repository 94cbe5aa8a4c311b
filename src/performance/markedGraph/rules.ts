// What each kind of node waits for, as arcs between the events of its channels.
//
// An arc from a to b with a delay d and m tokens says that the (k + m)th b comes at least d cycles after the kth a.
// A cycle of arcs then allows its tokens once in its total delay, and the slowest cycle sets the rate.
import { partOf, type Part, type PartOf } from '../../analysis/kinds';
import { applyRule, type RuleTable } from '../../analysis/ruleTable';
import type { NetworkNode } from '../../compile/network';
import { rateOf } from '../../graph/ratio';
import { fork } from '../../primitives/fork';
import { func } from '../../primitives/function';
import { join } from '../../primitives/join';
import { link } from '../../primitives/link';
import { memory } from '../../primitives/memory';
import { isKind, configOf } from '../../primitives/nodes';
import type { Oracle } from '../../primitives/oracle';
import { shaper } from '../../primitives/shaper';
import { sink } from '../../primitives/sink';
import { source } from '../../primitives/source';

/** A shaper of R packets in N cycles, in lowest terms, takes R arcs. */
const MAX_SHAPER_ARCS = 4096;

/** For each packet on a channel: it is first offered, the target is first ready for it, and it is transferred. */
export interface Events {
  readonly offer: number;
  readonly ready: number;
  readonly transfer: number;
}

/** Back-pressure is `slots` from a queue, which can grow, and `stage` from a link, which cannot. */
export type Wait = (from: number, to: number, delay?: number, tokens?: number, role?: 'slots' | 'stage') => void;

interface Link {
  readonly kind: 'link';
  readonly delay: number;
  readonly capacity: number;
  readonly pipe: boolean;
}

/** A node without choices, as these rules see it. */
type TimedPart =
  | Exclude<Part, { kind: 'switch' | 'merge' | 'fork' | 'join' }>
  | Link
  | { readonly kind: 'fork'; readonly mode: 'lazy' | 'eager' | 'strict' }
  | { readonly kind: 'join'; readonly mode?: 'lazy' | 'strict' };

type Willingness = 'always' | 'never' | 'sometimes';

function willingness({ mode, rate, pattern }: Oracle): Willingness {
  if (mode === 'eager') return 'always';
  if (mode === 'dead') return 'never';
  const canAgree = mode === 'pattern' ? pattern.includes('1') : rate > 0;
  const canRefuse = mode === 'pattern' ? pattern.includes('0') : rate < 1;
  if (!canAgree) return 'never';
  return canRefuse ? 'sometimes' : 'always';
}

/** Undefined for a node that is no source and no sink. */
export function willingnessOf(node: NetworkNode): Willingness | undefined {
  const oracle = configOf(node, source) ?? configOf(node, sink);
  return oracle && willingness(oracle);
}

/** Whether nothing but its kind and its properties, such as a clock, decides what a node does. */
export function isPlain(node: NetworkNode): boolean {
  return partOf({ ...node, primitive: func, config: {} }) !== undefined;
}

/** Undefined for a node that makes choices, or that these rules do not cover. */
export function timedPartOf(node: NetworkNode): TimedPart | undefined {
  if (isKind(node, memory) && isPlain(node)) return { kind: 'function' };
  const stages = configOf(node, link);
  if (stages && isPlain(node)) return { ...stages, kind: 'link' };
  if (handshakeModeOf(node) === 'strict') {
    const isCovered = partOf({ ...node, config: { ...node.config, mode: 'lazy' } }) !== undefined;
    return isCovered ? { kind: isKind(node, fork) ? 'fork' : 'join', mode: 'strict' } : undefined;
  }
  const part = partOf(node);
  if (part?.kind === 'shaper' && rateOf(part.packets, part.cycles).tokens > MAX_SHAPER_ARCS) return undefined;
  return part?.kind === 'switch' || part?.kind === 'merge' ? undefined : part;
}

function handshakeModeOf(node: NetworkNode): string | undefined {
  return (configOf(node, fork) ?? configOf(node, join))?.mode;
}

/** As in `m is a merge`, for a node that an analysis cannot take. */
export function describeNode(node: NetworkNode): string {
  const { path, primitive } = node;
  if (!isPlain(node)) return `${path} runs on a clock of its own`;
  const mode = handshakeModeOf(node);
  const what = mode ? `${mode} ${primitive.kind}` : primitive.title.toLowerCase();
  const article = /^[aeiou]/.test(what) ? 'an' : 'a';
  const bucket = configOf(node, shaper);
  const rate = bucket ? ` of ${bucket.packets} in ${bucket.cycles}` : '';
  return `${path} is ${article} ${what}${rate}`;
}

/** The events of a node's ports, and the graph that its arcs go into. */
interface RuleContext {
  readonly inputs: readonly Events[];
  readonly outputs: readonly Events[];
  readonly wait: Wait;
  readonly newVertex: () => number;
}

const MARKED_GRAPH_RULES: RuleTable<TimedPart, RuleContext> = {
  source: ({ outputs: [o], wait }, part) => stopIfUnwilling(o.offer, part, wait),
  sink: ({ inputs: [i], wait }, part) => stopIfUnwilling(i.ready, part, wait),
  // Its packets are the tokens of the forward arc, and its free slots those of the backward one.
  queue({ inputs: [i], outputs: [o], wait }, { size, init, flow, pipe }) {
    wait(i.transfer, o.offer, flow ? 0 : 1, init.length);
    wait(o.transfer, i.ready, pipe ? 0 : 1, size - init.length, 'slots');
  },
  link: (context, part) => (part.delay > 0 ? addStages(context, part) : passThrough(context)),
  function: passThrough,
  fork(context, { mode }) {
    passThrough(context);
    if (mode === 'eager') return;
    for (const [a, b] of pairsOf(context.outputs, mode === 'strict')) context.wait(a.ready, b.offer);
  },
  join(context, { mode }) {
    passThrough(context);
    for (const [a, b] of pairsOf(context.inputs, mode === 'strict')) context.wait(a.offer, b.ready);
  },
  delay(context, { cycles }) {
    passThrough(context);
    if (cycles === 0) return;
    const [i] = context.inputs;
    const [o] = context.outputs;
    for (const delayed of [o.offer, i.ready]) context.wait(i.offer, delayed, cycles);
  },
  shaper(context, part) {
    passThrough(context);
    addBucket(context, part);
  },
};

export function addArcs(context: RuleContext, part: TimedPart): void {
  applyRule(MARKED_GRAPH_RULES, context, part);
}

/** An event on a cycle without tokens never happens. */
function stopIfUnwilling(event: number, oracle: Oracle, wait: Wait): void {
  if (willingness(oracle) === 'never') wait(event, event, 1);
}

/** Offers go forwards and readiness goes backwards, within the cycle. */
function passThrough({ inputs, outputs, wait }: RuleContext): void {
  for (const input of inputs) {
    for (const output of outputs) {
      wait(input.offer, output.offer);
      wait(output.ready, input.ready);
    }
  }
}

/** Each port with each other one, and if `withItself` also with itself. */
function pairsOf(ports: readonly Events[], withItself: boolean): [Events, Events][] {
  return ports.flatMap((a) => ports.filter((b) => a !== b || withItself).map((b): [Events, Events] => [a, b]));
}

/** A row of one-cycle queues. The first ones have two slots, as far as the capacity goes. */
function addStages({ inputs: [i], outputs: [o], wait, newVertex }: RuleContext, { delay, capacity, pipe }: Link): void {
  let before = i;
  for (let stage = 0; stage < delay; stage++) {
    const between = stage < delay - 1 ? newVertex() : undefined;
    const after = between === undefined ? o : { offer: between, ready: between, transfer: between };
    const slots = stage < capacity - delay ? 2 : 1;
    wait(before.transfer, after.offer, 1);
    wait(after.transfer, before.ready, pipe && slots === 1 ? 0 : 1, slots, 'stage');
    before = after;
  }
}

/** A packet comes at least ⌈jN/R⌉ − 1 cycles after the j-th before it, for every j. The loop extends that past j = R. */
function addBucket({ inputs: [i], outputs: [o], wait, newVertex }: RuleContext, part: PartOf<'shaper'>): void {
  const bucket = newVertex();
  const { tokens, cycles } = rateOf(part.packets, part.cycles);
  wait(i.transfer, bucket);
  wait(bucket, bucket, cycles, tokens);
  for (let j = 1; j <= tokens; j++)
    for (const gated of [o.offer, i.ready]) wait(bucket, gated, Math.ceil((j * cycles) / tokens) - 1, j);
}
