// The kinds and properties that the proof rules were written for. Anything else is foreign, and no rule applies to it.
import type { Network, NetworkNode } from '../compile/network';
import type { Packet } from '../model/model';
import type { Oracle } from '../primitives/oracle';
import type { Property } from '../primitives/properties';
import { queue } from '../primitives/queue';
import { crossingOf } from '../primitives/synchroniser';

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

const ANY = 'any';
const ORACLE = { mode: ['eager', 'dead', 'pattern', 'fair', 'unfair'], rate: ANY, pattern: ANY } as const;

/** The values of each property that the rules cover. A choice lists its options, so that a new one is foreign. */
const COVERED: Record<Part['kind'], Record<string, typeof ANY | readonly string[]>> = {
  source: { ...ORACLE, emit: ANY, burst: ANY, patient: ANY, side: ANY },
  sink: { ...ORACLE, side: ANY },
  queue: { size: ANY, init: ANY, flow: ANY, pipe: ANY },
  function: { apply: ANY, logicDelay: ANY },
  fork: { outputs: ANY, mode: ['lazy', 'eager'], apply: ANY },
  join: { inputs: ANY, apply: ANY, logicDelay: ANY },
  switch: { when: ANY },
  merge: { inputs: ANY, policy: ['round-robin', 'priority'] },
  delay: { cycles: ANY },
  shaper: { packets: ANY, cycles: ANY },
};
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
function foreignness(node: NetworkNode): string | undefined {
  const { kind, properties } = node.primitive;
  const role = ACTS_AS[kind] ?? kind;
  if (!Object.hasOwn(COVERED, role)) return `is a ${kind}`;
  const member = foreignMember(node, NODE_MEMBERS);
  if (member) return `has "${member}"`;
  for (const [name, value] of Object.entries(node.config!)) {
    const values = COVERED[role as Part['kind']][name];
    // A property that the rules have never heard of is harmless at its default, which keeps the core behaviour.
    const covered = values
      ? values === ANY || values.includes(value)
      : value === (properties as Record<string, Property>)[name].fallback;
    if (!covered) return `sets "${name}"`;
  }
  return undefined;
}

/** Undefined for a foreign node. */
export function partOf(node: NetworkNode): Part | undefined {
  const { kind } = node.primitive;
  return foreignness(node) ? undefined : ({ ...node.config, kind: ACTS_AS[kind] ?? kind } as Part);
}

/**
 * Every node's part, or else why the rules do not apply. One foreign node is enough: the rules for all the others
 * rest on offers and readiness lasting until a transfer, and it may withdraw them.
 */
export function partsOf(network: Network): { parts: readonly Part[] } | { parts?: undefined; foreign: string } {
  const { nodes, channels } = network;
  const member =
    foreignMember(network, NETWORK_MEMBERS) ??
    channels.map((channel) => foreignMember(channel, CHANNEL_MEMBERS)).find(Boolean);
  if (member) return { foreign: `the model has "${member}", which the proof rules do not cover` };
  const odd = nodes.find(foreignness);
  if (odd) return { foreign: `${odd.path} ${foreignness(odd)}, which the proof rules do not cover` };
  return { parts: nodes.map((node) => partOf(node)!) };
}

/** Whether a source or a sink is willing again and again, if that is the same on every fair run. */
export function keepsWilling({ mode, pattern }: Oracle): boolean | undefined {
  if (mode === 'unfair') return undefined;
  return mode === 'pattern' ? pattern.includes('1') : mode !== 'dead';
}

/**
 * A node for the rules that know nothing of time: the invariants and the deadlock equations. Every clock ticks again
 * and again, and what a working synchroniser holds shows at its ports in the end, so there it is a queue.
 */
function untimed(node: NetworkNode): NetworkNode {
  const crossing = crossingOf(node);
  const size = node.primitive.kind === 'dual-edge' ? 2 : crossing?.stuckAfter === 0 ? crossing.size : undefined;
  const plain = size !== undefined && { primitive: queue, config: { size, init: [], flow: false, pipe: false } };
  return plain || node.clock !== undefined ? ({ ...node, clock: undefined, ...plain } as NetworkNode) : node;
}

export const untimedPartOf = (node: NetworkNode): Part | undefined => partOf(untimed(node));

export function untimedPartsOf(network: Network): ReturnType<typeof partsOf> {
  const channels = network.channels.map((channel) => ({ ...channel, clock: undefined }));
  return partsOf({ ...network, clocks: [], channels, nodes: network.nodes.map(untimed) });
}
