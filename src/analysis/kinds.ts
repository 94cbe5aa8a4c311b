// The kinds and properties that the proof rules were written for. Anything else is foreign, and no rule applies to it.
import type { Network, NetworkNode } from '../compile/network';
import type { Packet } from '../model/model';
import { func } from '../primitives/function';
import { configOf } from '../primitives/nodes';
import type { Oracle } from '../primitives/oracle';
import type { Property } from '../primitives/properties';
import { queue } from '../primitives/queue';
import { synchroniser } from '../primitives/synchroniser';

/** A node as the rules see it. */
export type Part =
  | ({ readonly kind: 'source'; readonly patient: boolean; readonly emit: object } & Oracle)
  | ({ readonly kind: 'sink' } & Oracle)
  | {
      readonly kind: 'queue';
      readonly size: number;
      readonly init: readonly Packet[];
      readonly flow: boolean;
      readonly pipe: boolean;
    }
  | { readonly kind: 'function' }
  | { readonly kind: 'fork'; readonly mode: 'lazy' | 'eager' }
  | { readonly kind: 'join' }
  | { readonly kind: 'switch' }
  | { readonly kind: 'merge'; readonly policy: 'round-robin' | 'priority' }
  | { readonly kind: 'delay'; readonly cycles: number }
  | { readonly kind: 'shaper'; readonly packets: number; readonly cycles: number };

export type PartOf<Kind extends Part['kind']> = Extract<Part, { kind: Kind }>;

/** The invariants and the deadlock equations know nothing of time, and cover more. */
export type UntimedPart =
  | Exclude<Part, { kind: 'source' | 'fork' | 'join' | 'merge' }>
  | (PartOf<'source'> & { readonly backlog: boolean })
  | { readonly kind: 'fork'; readonly mode: 'lazy' | 'eager' | 'strict' }
  | { readonly kind: 'join'; readonly mode: 'lazy' | 'strict' }
  | { readonly kind: 'merge'; readonly policy: 'round-robin' | 'priority' | 'restless' }
  | { readonly kind: 'balancer'; readonly mode: 'ready' | 'restless' };

interface Uncovered {
  readonly parts?: undefined;
  readonly foreign: string;
}

const ANY = 'any';
const ORACLE = { mode: ['eager', 'dead', 'pattern', 'fair', 'unfair'], rate: ANY, pattern: ANY } as const;

/** By kind, the values of each property that some rules cover. A choice lists its options, so that a new one is foreign. */
type Cover<Kind extends string = string> = Record<Kind, Record<string, typeof ANY | readonly string[]>>;

const COVERED: Cover<Part['kind']> = {
  source: { ...ORACLE, emit: ANY, burst: ANY, patient: ANY, side: ANY },
  sink: { ...ORACLE, side: ANY, exposed: ANY },
  queue: { size: ANY, init: ANY, flow: ANY, pipe: ANY },
  function: { apply: ANY, logicDelay: ANY },
  fork: { outputs: ANY, mode: ['lazy', 'eager'], apply: ANY },
  join: { inputs: ANY, apply: ANY, logicDelay: ANY },
  switch: { when: ANY },
  merge: { inputs: ANY, policy: ['round-robin', 'priority'] },
  delay: { cycles: ANY },
  shaper: { packets: ANY, cycles: ANY },
};
const UNTIMED: Cover<UntimedPart['kind']> = {
  ...COVERED,
  source: { ...COVERED.source, backlog: ANY },
  fork: { ...COVERED.fork, mode: ['lazy', 'eager', 'strict'] },
  join: { ...COVERED.join, mode: ['lazy', 'strict'] },
  merge: { ...COVERED.merge, policy: ['round-robin', 'priority', 'restless'] },
  balancer: { outputs: ANY, mode: ['ready', 'restless'] },
};
const LINK: Cover = { link: { delay: ANY, capacity: ANY, pipe: ANY } };
const ACTS_AS: Readonly<Record<string, string>> = { input: 'source', output: 'sink' };

/** Behaviour could also come from beside the properties, as a clock would. So any member but these is foreign. */
const NODE_MEMBERS = new Set(['path', 'place', 'primitive', 'config', 'flows', 'ports', 'inputs', 'outputs']);

const NETWORK_MEMBERS = new Set(['nodes', 'channels', 'assertions', 'top', 'channelsByPath']);
const CHANNEL_MEMBERS = new Set(['from', 'to', 'places']);

function foreignMember(object: object, known: ReadonlySet<string>): string | undefined {
  return Object.entries(object).find(
    ([name, value]) => value !== undefined && !known.has(name) && value.length !== 0,
  )?.[0];
}

/** What the rules do not cover about a node, as in `is a synchroniser`. */
function foreignness(node: NetworkNode, cover: Cover): string | undefined {
  const { kind, properties } = node.primitive;
  const role = ACTS_AS[kind] ?? kind;
  if (!Object.hasOwn(cover, role)) return `is a ${kind}`;
  const member = foreignMember(node, NODE_MEMBERS);
  if (member) return `has "${member}"`;
  for (const [name, value] of Object.entries(node.config!)) {
    const values = cover[role][name];
    // A property that the rules have never heard of is harmless at its default, which keeps the core behaviour.
    const covered = values
      ? values === ANY || values.includes(value)
      : value === (properties as Record<string, Property>)[name].fallback;
    if (!covered) return `sets "${name}"`;
  }
  return undefined;
}

function coveredPart<Known>(node: NetworkNode, cover: Cover): Known | undefined {
  const { kind } = node.primitive;
  return foreignness(node, cover) ? undefined : ({ ...node.config, kind: ACTS_AS[kind] ?? kind } as Known);
}

/** Undefined for a foreign node. */
export const partOf = (node: NetworkNode): Part | undefined => coveredPart(node, COVERED);

/**
 * Every node's part, or else why the rules do not apply. One foreign node is enough: the rules for all the others
 * rest on offers and readiness lasting until a transfer, and it may withdraw them.
 */
export const partsOf = (network: Network): { parts: readonly Part[] } | Uncovered => coveredParts(network, COVERED);

function coveredParts<Known>(network: Network, cover: Cover): { parts: readonly Known[] } | Uncovered {
  const { nodes, channels } = network;
  const member =
    foreignMember(network, NETWORK_MEMBERS) ??
    channels.map((channel) => foreignMember(channel, CHANNEL_MEMBERS)).find(Boolean);
  if (member) return { foreign: `the model has "${member}", which the proof rules do not cover` };
  const odd = nodes.find((node) => foreignness(node, cover));
  if (odd) return { foreign: `${odd.path} ${foreignness(odd, cover)}, which the proof rules do not cover` };
  return { parts: nodes.map((node) => coveredPart<Known>(node, cover)!) };
}

/** Whether a source or a sink is willing again and again, if that is the same on every fair run. */
export function keepsWilling({ mode, pattern }: Oracle): boolean | undefined {
  if (mode === 'unfair') return undefined;
  return mode === 'pattern' ? pattern.includes('1') : mode !== 'dead';
}

/**
 * A node for the rules that know nothing of time. Every clock ticks again and again, and what a link or a working
 * synchroniser holds shows at its ports in the end, so there it is a queue.
 */
function untimed(node: NetworkNode): NetworkNode {
  const size = slotsOf(node);
  const plain =
    size === 0
      ? { primitive: func, config: {} }
      : size !== undefined && { primitive: queue, config: { size, init: [], flow: false, pipe: false } };
  return plain || node.clock !== undefined ? ({ ...node, clock: undefined, ...plain } as NetworkNode) : node;
}

function slotsOf(node: NetworkNode): number | undefined {
  const { kind } = node.primitive;
  if (kind === 'dual-edge') return 2;
  if (kind === 'link')
    return foreignness({ ...node, clock: undefined }, LINK)
      ? undefined
      : (node.config as { capacity: number }).capacity;
  const crossing = configOf(node, synchroniser);
  return crossing?.stuckAfter === 0 ? crossing.size : undefined;
}

export const untimedPartOf = (node: NetworkNode): UntimedPart | undefined => coveredPart(untimed(node), UNTIMED);

/** `nonPersistent` has the channels whose offers may be taken back or changed. */
export function untimedPartsOf(
  network: Network,
): { parts: readonly UntimedPart[]; nonPersistent: ReadonlySet<number> } | Uncovered {
  const channels = network.channels.map((channel) => ({ ...channel, clock: undefined }));
  const known = coveredParts<UntimedPart>(
    { ...network, clocks: [], channels, nodes: network.nodes.map(untimed) },
    UNTIMED,
  );
  if (!known.parts) return known;
  const { parts } = known;
  const nonPersistent = new Set(network.nodes.flatMap(({ outputs }, node) => (isRestless(parts[node]) ? outputs : [])));
  for (const channel of nonPersistent) {
    const node = network.channels[channel].to!;
    const part = parts[node];
    const { path, primitive, outputs } = network.nodes[node];
    if (part.kind === 'sink' || primitive.kind === 'queue') continue;
    if (!isRestless(part) && !['function', 'switch', 'merge'].includes(part.kind))
      return { foreign: `${path} gets offers that may be taken back, which the proof rules do not cover` };
    for (const output of outputs) nonPersistent.add(output);
  }
  return { parts, nonPersistent };
}

function isRestless(part: UntimedPart): boolean {
  return part.kind === 'merge' ? part.policy === 'restless' : part.kind === 'balancer' && part.mode === 'restless';
}
