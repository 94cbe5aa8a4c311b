// Nodes as the proof rules see them. A node that `cover.ts` does not cover is foreign, and no rule applies to it.
import type { Network, NetworkNode } from '../compile/network';
import { dualEdge } from '../primitives/dualEdge';
import { link } from '../primitives/link';
import { configOf, hasTrait, isKind } from '../primitives/nodes';
import type { Oracle } from '../primitives/oracle';
import { queue } from '../primitives/queue';
import type { ConfigOfKind, Kind } from '../primitives/registry';
import { synchroniser } from '../primitives/synchroniser';
import { gapIn, QUEUE_LIKE, TIMED, timingOfChannel, timingOfNetwork, timingOfNode, UNTIMED } from './cover';
import type { CoveredOptions } from './cover';

/** A kind, with those of its properties that the rules read. */
type Seen<K extends Kind, Name extends keyof ConfigOfKind<K> = never> = { readonly kind: K } & Pick<
  ConfigOfKind<K>,
  Name
>;

/** For the rules that count cycles. */
export type Part =
  | Seen<'source', keyof Oracle | 'patient' | 'emit'>
  | Seen<'sink', keyof Oracle>
  | Seen<'queue', 'size' | 'init' | 'flow' | 'pipe'>
  | Seen<'function'>
  | (Seen<'fork'> & { readonly mode: CoveredOptions<typeof TIMED.fork.mode> })
  | Seen<'join'>
  | Seen<'switch'>
  | (Seen<'merge'> & { readonly policy: CoveredOptions<typeof TIMED.merge.policy> })
  | Seen<'delay', 'cycles'>
  | Seen<'shaper', 'packets' | 'cycles'>;

export type PartOf<K extends Part['kind']> = Extract<Part, { kind: K }>;

/** The invariants and the deadlock equations know nothing of time, and cover more. */
export type UntimedPart =
  | Exclude<Part, { kind: 'source' | 'fork' | 'join' | 'merge' }>
  | (PartOf<'source'> & Seen<'source', 'backlog'>)
  | (Seen<'fork'> & { readonly mode: CoveredOptions<typeof UNTIMED.fork.mode> })
  | (Seen<'join'> & { readonly mode: CoveredOptions<typeof UNTIMED.join.mode> })
  | (Seen<'merge'> & { readonly policy: CoveredOptions<typeof UNTIMED.merge.policy> })
  | (Seen<'balancer'> & { readonly mode: CoveredOptions<typeof UNTIMED.balancer.mode> });

type PortKind = 'input' | 'output';

/** `P`, if every kind in the table has a part there. A kind that is listed without one then fails to compile. */
type Listed<Table, P extends { kind: Kind }> = keyof Table extends P['kind'] | PortKind ? P : { lacksPart: Table };

interface Uncovered {
  readonly parts?: undefined;
  readonly foreign: string;
}

function uncovered(subject: string, gap: string | undefined): Uncovered {
  return { foreign: `${subject} ${gap}, which the proof rules do not cover` };
}

/** Only for a node that the table covers. The top module's ports count as a source and a sink. */
function asPart<P>({ primitive, config }: NetworkNode): P {
  return { ...config, kind: primitive.boundary ?? primitive.kind } as P;
}

function timedGap(node: NetworkNode): string | undefined {
  return gapIn(TIMED, node) ?? timingOfNode(node);
}

/** Undefined for a foreign node. */
export function partOf(node: NetworkNode): Part | undefined {
  return timedGap(node) ? undefined : asPart<Listed<typeof TIMED, Part>>(node);
}

/**
 * Every node's part, or else why the rules do not apply. One foreign node is enough: the rules for all the others
 * rest on offers and readiness lasting until a transfer, and it may withdraw them.
 */
export function partsOf(network: Network): { parts: readonly Part[] } | Uncovered {
  const timing = timingOfNetwork(network) ?? network.channels.map(timingOfChannel).find(Boolean);
  if (timing) return uncovered('the model', timing);
  const parts: Part[] = [];
  for (const node of network.nodes) {
    const part = partOf(node);
    if (!part) return uncovered(node.path, timedGap(node));
    parts.push(part);
  }
  return { parts };
}

/** Undefined for a foreign node. */
export function untimedPartOf(node: NetworkNode): UntimedPart | undefined {
  const size = sizeAsQueue(node);
  if (size === 0) return { kind: 'function' };
  if (size !== undefined) return { kind: 'queue', size, init: [], flow: false, pipe: false };
  return gapIn(UNTIMED, node) ? undefined : asPart<Listed<typeof UNTIMED, UntimedPart>>(node);
}

function sizeAsQueue(node: NetworkNode): number | undefined {
  if (gapIn(QUEUE_LIKE, node)) return undefined;
  if (isKind(node, dualEdge)) return 2;
  return configOf(node, link)?.capacity ?? configOf(node, synchroniser)?.size;
}

interface UntimedParts {
  readonly parts: readonly UntimedPart[];
  /** The channels whose offers may be taken back or changed. */
  readonly nonPersistent: ReadonlySet<number>;
}

/** The parts with rules for a non-persistent input, beside those that take back offers themselves. */
const PASSES_NON_PERSISTENT: ReadonlySet<UntimedPart['kind']> = new Set(['function', 'switch', 'merge']);

/** Every node's part, or else why the rules do not apply. */
export function untimedPartsOf({ nodes, channels }: Network): UntimedParts | Uncovered {
  const parts: UntimedPart[] = [];
  for (const node of nodes) {
    const part = untimedPartOf(node);
    if (!part) return uncovered(node.path, gapIn(UNTIMED, node));
    parts.push(part);
  }

  const nonPersistent = new Set(nodes.flatMap((node) => (hasTrait(node, 'keepsOffers') ? [] : node.outputs)));
  for (const channel of nonPersistent) {
    const { to } = channels[channel];
    if (to === undefined) continue;
    const reader = nodes[to];
    const { kind } = parts[to];
    if (kind === 'sink' || isKind(reader, queue)) continue;
    if (hasTrait(reader, 'keepsOffers') && !PASSES_NON_PERSISTENT.has(kind))
      return uncovered(reader.path, 'gets offers that may be taken back');
    for (const output of reader.outputs) nonPersistent.add(output);
  }
  return { parts, nonPersistent };
}

/** Whether a source or a sink is willing again and again, if that is the same on every fair run. */
export function keepsWilling({ mode, pattern }: Oracle): boolean | undefined {
  if (mode === 'unfair') return undefined;
  return mode === 'pattern' ? pattern.includes('1') : mode !== 'dead';
}
