// The nodes that make choices, and the choices that a proof must allow them.
import type { Forcing, Packet } from '../../model/model';
import { toInteger } from '../../model/values';
import type { Register } from '../../netlist/netlist';
import { isMember } from '../../packets/conditions';
import type { DescribedSet } from '../../packets/sets/described';
import { firstMember, firstMembers } from '../../packets/sets/members';
import { samplerOf, type Values } from '../../packets/sets/sampler';
import { hasTrait } from '../../primitives/nodes';
import { nextRandom } from '../../sim/random';
import type { Classes } from '../classes/classes';
import { untimedPartOf } from '../../analysis/kinds';
import type { TypedDesign } from '../../analysis/typedDesign';

const MAX_PACKETS = 256;

/**
 * What a chooser does in a cycle: `UNWILLING`, or its kth packet as k + 1. One without packets has only the move 1.
 * A node whose mode decides when it is willing is never `UNWILLING`: its moves only pick the packet.
 */
export type Move = number;
export const UNWILLING: Move = 0;
/** It is still offering or still ready from an earlier cycle, so it has no choice. */
export const COMMITTED: Move = -1;

export interface Chooser {
  readonly node: number;
  readonly channel: number;
  readonly side: 'source' | 'sink';
  /** Whether it may be willing or not in any cycle, and whether it must be again and again. */
  readonly free: boolean;
  readonly fair: boolean;
  /** A synchroniser's extra cycle has none: it is chosen anew in each tick. */
  readonly committed?: Register;
  /** To choose from, by class if the classes are exact. Empty unless it draws from a set. */
  readonly packets: readonly Packet[];
}

export interface Choosers {
  readonly choosers: readonly Chooser[];
  /** Why their moves fall short of all that the model can do, if they do. */
  readonly gap?: string;
}

/** A text says why the model's runs cannot be steered at all. */
export function choosersOf(design: TypedDesign, classes: Classes): Choosers | string {
  const { network, netlist, inference } = design;
  const choosers: Chooser[] = [];
  let gap: string | undefined;
  for (const [index, node] of network.nodes.entries()) {
    const { coins, registers, environment } = netlist.cells[index];
    const draws = registers.some((register) => register.draws);
    if (coins.length === 0 && !draws) continue;
    if (hasTrait(node, 'jitters')) {
      choosers.push({ node: index, channel: node.inputs[0], side: 'sink', free: true, fair: false, packets: [] });
      continue;
    }
    const part = untimedPartOf(node);
    // A source with a backlog goes on choosing while it is stalled.
    if (part?.kind !== 'sink' && (part?.kind !== 'source' || part.backlog))
      return `${node.path} makes random choices that exploration does not cover`;
    const channel = node.outputs[0] ?? node.inputs[0];
    let packets: Packet[] = [];
    const [made] = node.flows;
    if (draws && 'creates' in made && 'members' in made.creates) {
      const { space } = inference;
      const set = made.creates;
      const each = classes.exact ? undefined : firstMembers(space, inference.sets[channel], MAX_PACKETS);
      const wanted = each?.all ? each.packets : classes.sets[channel].map((own) => firstMember(space, own));
      // A widened set holds packets that the source cannot send.
      packets = [...wanted, ...(each?.all === false ? [...each.packets, ...drawn(set)] : [])].filter((packet) =>
        isMember(packet, set),
      );
      if (packets.length === 0) return `the set of ${node.path} is too intricate to pick packets from`;
      if (each ? !each.all : packets.length < wanted.length) gap ??= `${node.path} has too many packets to try each`;
    }
    const committed = environment?.committed;
    const free = coins.length > 0;
    const fair = part.mode === 'fair';
    choosers.push({ node: index, channel, side: part.kind, free, fair, committed, packets });
  }
  return { choosers, gap };
}

/** The first members of a large set differ in one field only, such as the payload. These differ in all. */
function drawn(set: DescribedSet): Packet[] {
  const sample = samplerOf(set).sample;
  const stream = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);
  return Array.from({ length: MAX_PACKETS }, () => {
    const values: Values = [];
    sample(() => nextRandom(stream, 0), values);
    const written = values.map((value) => (typeof value === 'bigint' ? toInteger(value) : value));
    return Object.fromEntries(set.type.fields.map(({ name }, k) => [name, written[k]]));
  });
}

/** What makes a run take these moves in a cycle. */
export function forcingsOf(
  { network }: TypedDesign,
  choosers: readonly Chooser[],
  moves: Int16Array,
  cycle: number,
): Forcing[] {
  return choosers.flatMap(({ node, free, packets }, k): Forcing[] => {
    if (moves[k] === COMMITTED) return [];
    const packet = packets[moves[k] - 1];
    return [
      {
        cycle,
        node: network.nodes[node].path,
        ...(free && { oracle: moves[k] !== UNWILLING }),
        ...(packet && { packet }),
      },
    ];
  });
}
