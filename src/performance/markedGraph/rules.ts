// What each kind of node waits for, as arcs between the events of its channels.
import type { NetworkNode } from '../../compile/network';
import { rateOf } from '../../graph/ratio';
import { func } from '../../primitives/function';
import type { Oracle } from '../../primitives/oracle';
import { partOf, type Part, type PartOf } from '../../analysis/kinds';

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

type Rule =
  Exclude<Part, { kind: 'switch' | 'merge' }> | Link | { readonly kind: 'fork' | 'join'; readonly mode: 'strict' };

export function willingness({ mode, rate, pattern }: Oracle): 'always' | 'never' | 'sometimes' {
  if (mode === 'eager' || mode === 'dead') return mode === 'eager' ? 'always' : 'never';
  const [ones, zeros] = mode === 'pattern' ? [pattern.includes('1'), pattern.includes('0')] : [rate > 0, rate < 1];
  return ones && zeros ? 'sometimes' : ones ? 'always' : 'never';
}

/** Whether nothing but its kind and its properties, such as a clock, decides what a node does. */
export function isPlain(node: NetworkNode): boolean {
  return partOf({ ...node, primitive: func, config: {} }) !== undefined;
}

/** Undefined for a node that makes choices, or that these rules do not cover. */
export function ruleOf(node: NetworkNode): Rule | undefined {
  const { kind } = node.primitive;
  if (kind === 'memory' && isPlain(node)) return { kind: 'function' };
  if (kind === 'link' && isPlain(node)) return { ...node.config, kind } as Link;
  if ((kind === 'fork' || kind === 'join') && (node.config as { mode: string }).mode === 'strict')
    return partOf({ ...node, config: { ...node.config, mode: 'lazy' } }) && { kind, mode: 'strict' };
  const part = partOf(node);
  if (part?.kind === 'shaper' && rateOf(part.packets, part.cycles).tokens > MAX_SHAPER_ARCS) return undefined;
  return part?.kind === 'switch' || part?.kind === 'merge' ? undefined : part;
}

/** As in `m is a merge`, for a node that an analysis cannot take. */
export function describeNode(node: NetworkNode): string {
  const {
    path,
    primitive: { kind, title },
    config,
  } = node;
  if (!isPlain(node)) return `${path} runs on a clock of its own`;
  const { mode, packets, cycles } = config as { mode?: string; packets?: number; cycles?: number };
  const what = kind === 'fork' || kind === 'join' ? `${mode} ${kind}` : title.toLowerCase();
  return `${path} is ${/^[aeiou]/.test(what) ? 'an' : 'a'} ${what}${kind === 'shaper' ? ` of ${packets} in ${cycles}` : ''}`;
}

export function addRules(rule: Rule, inputs: Events[], outputs: Events[], wait: Wait, vertex: () => number): void {
  const [i] = inputs;
  const [o] = outputs;
  if (rule.kind === 'source' || rule.kind === 'sink') {
    const own = o?.offer ?? i.ready;
    if (willingness(rule) === 'never') wait(own, own, 1);
    return;
  }
  if (rule.kind === 'queue') {
    wait(i.transfer, o.offer, rule.flow ? 0 : 1, rule.init.length);
    return wait(o.transfer, i.ready, rule.pipe ? 0 : 1, rule.size - rule.init.length, 'slots');
  }
  if (rule.kind === 'link' && rule.delay > 0) return addStages(rule, i, o, wait, vertex);
  for (const input of inputs) {
    for (const output of outputs) {
      wait(input.offer, output.offer);
      wait(output.ready, input.ready);
    }
  }
  const mode = 'mode' in rule ? rule.mode : undefined;
  const pairs = (all: Events[]): [Events, Events][] =>
    all.flatMap((a) => all.filter((b) => a !== b || mode === 'strict').map((b): [Events, Events] => [a, b]));
  if (rule.kind === 'join') for (const [a, b] of pairs(inputs)) wait(a.offer, b.ready);
  if (rule.kind === 'fork' && mode !== 'eager') for (const [a, b] of pairs(outputs)) wait(a.ready, b.offer);
  if (rule.kind === 'delay' && rule.cycles > 0)
    for (const gated of [o.offer, i.ready]) wait(i.offer, gated, rule.cycles);
  if (rule.kind === 'shaper') addBucket(rule, i, o, wait, vertex());
}

function addStages({ delay, capacity, pipe }: Link, i: Events, o: Events, wait: Wait, vertex: () => number): void {
  let before = i;
  for (let stage = 0; stage < delay; stage++) {
    const between = stage < delay - 1 ? vertex() : undefined;
    const after = between === undefined ? o : { offer: between, ready: between, transfer: between };
    const slots = stage < capacity - delay ? 2 : 1;
    wait(before.transfer, after.offer, 1);
    wait(after.transfer, before.ready, pipe && slots === 1 ? 0 : 1, slots, 'stage');
    before = after;
  }
}

/** A packet comes at least ⌈jN/R⌉ − 1 cycles after the j-th before it, for every j. The loop extends that past j = R. */
function addBucket(shaper: PartOf<'shaper'>, i: Events, o: Events, wait: Wait, bucket: number): void {
  const { tokens, cycles } = rateOf(shaper.packets, shaper.cycles);
  wait(i.transfer, bucket);
  wait(bucket, bucket, cycles, tokens);
  for (let j = 1; j <= tokens; j++)
    for (const gated of [o.offer, i.ready]) wait(bucket, gated, Math.ceil((j * cycles) / tokens) - 1, j);
}
