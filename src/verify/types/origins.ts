// Traces a packet back to where it was made.
import { writerOf } from '../../compile/channelEnds';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { NetworkNode } from '../../compile/network';
import type { Packet } from '../../model/model';
import { NONE, type Bdd } from '../../packets/sets/bdd';
import { firstMember } from '../../packets/sets/members';
import type { Passed } from '../../primitives/definition';
import type { Transport } from '../classes/transport';

const MAX_VISITS = 200_000;

export interface Hop {
  readonly channel: number;
  readonly packet: Packet;
}

/** Packets on a channel that lead to the goal, through `flow` of the node that reads them. */
interface Lead {
  readonly channel: number;
  readonly packets: Bdd;
  readonly next?: { readonly lead: Lead; readonly node: NetworkNode; readonly flow: Passed };
}

/** A shortest way that ends with one of these packets on the channel. Only a widened set can have none. */
export function wayOf(design: TypedDesign, transport: Transport, channel: number, packets: Bdd): Hop[] | undefined {
  const { network } = design;
  const { space } = transport;
  const { bdd } = space;
  const seen = new Map([[channel, packets]]);
  const leads: Lead[] = [{ channel, packets }];
  for (const lead of leads) {
    if (leads.length > MAX_VISITS) break;
    const node = network.nodes[writerOf(network, lead.channel)];
    for (const flow of node.flows) {
      if (node.outputs[flow.to] !== lead.channel) continue;
      if ('creates' in flow) {
        const made =
          'members' in flow.creates
            ? design.inference.sets[lead.channel]
            : [...new Set(flow.creates)].reduce((all, packet) => bdd.or(all, space.singleton(packet)), NONE);
        const start = bdd.and(made, lead.packets);
        if (start !== NONE) return follow(transport, lead, start);
        continue;
      }
      const from = node.inputs[flow.from[0]];
      const known = seen.get(from) ?? NONE;
      const fresh = bdd.minus(transport.backwards(node, flow, lead.packets), known);
      if (fresh === NONE) continue;
      seen.set(from, bdd.or(known, fresh));
      leads.push({ channel: from, packets: fresh, next: { lead, node, flow } });
    }
  }
  return undefined;
}

function follow(transport: Transport, first: Lead, start: Bdd): Hop[] | undefined {
  const { space } = transport;
  const hops: Hop[] = [];
  let lead = first;
  let packets = start;
  while (packets !== NONE) {
    const packet = firstMember(space, packets);
    hops.push({ channel: lead.channel, packet });
    if (!lead.next) return hops;
    const results = transport.forwards(lead.next.node, lead.next.flow, space.singleton(packet));
    lead = lead.next.lead;
    packets = space.bdd.and(results, lead.packets);
  }
  return undefined;
}
