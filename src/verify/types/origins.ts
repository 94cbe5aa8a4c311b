// Traces a packet back to where it was made.
import { writerOf } from '../../compile/channelEnds';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { NetworkNode } from '../../compile/network';
import { casesOf } from '../../compile/ruleTypes';
import type { Packet } from '../../model/model';
import { NONE, type Bdd } from '../../packets/sets/bdd';
import { image, preimage } from '../../packets/sets/image';
import { firstMember } from '../../packets/sets/members';
import { machine } from '../../primitives/machine/machine';
import { configOf } from '../../primitives/nodes';
import type { Transport } from '../classes/transport';

const MAX_VISITS = 200_000;

export interface Hop {
  readonly channel: number;
  readonly packet: Packet;
}

/** Packets on a channel that lead to the goal, and what the node that reads them makes of some. */
interface Lead {
  readonly channel: number;
  readonly packets: Bdd;
  readonly next?: { readonly lead: Lead; forwards(packets: Bdd): Bdd };
}

/** One way in which a node gives the packets of a lead: from those of an input or, without one, of its own making. */
type Way = { readonly packets: Bdd } & (
  { readonly from?: undefined } | { readonly from: number; forwards(packets: Bdd): Bdd }
);

function* waysByFlow({ inference }: TypedDesign, transport: Transport, node: NetworkNode, lead: Lead): Generator<Way> {
  const { space } = transport;
  const { bdd } = space;
  for (const flow of node.flows) {
    if (node.outputs[flow.to] !== lead.channel) continue;
    if ('creates' in flow) {
      const made =
        'members' in flow.creates
          ? inference.sets[lead.channel]
          : [...new Set(flow.creates)].reduce((all, packet) => bdd.or(all, space.singleton(packet)), NONE);
      yield { packets: bdd.and(made, lead.packets) };
      continue;
    }
    const forwards = (packets: Bdd): Bdd => transport.forwards(node, flow, packets);
    yield { from: node.inputs[flow.from[0]], packets: transport.backwards(node, flow, lead.packets), forwards };
  }
}

/** As in inference, the variables may have any values. */
function* waysByRule({ inference }: TypedDesign, transport: Transport, node: NetworkNode, lead: Lead): Generator<Way> {
  const config = configOf(node, machine);
  if (!config) return;
  const { space, evaluator } = transport;
  const arriving = node.inputs.map((channel) => inference.sets[channel]);
  for (const rule of config.rules) {
    const rewrite = rule.sends.find(({ output }) => node.outputs[output] === lead.channel)?.rewrite;
    const cases = rewrite ? casesOf(evaluator, config, rule, arriving) : NONE;
    if (!rewrite || cases === NONE) continue;
    if (rule.reads.length === 0) {
      yield { packets: space.bdd.and(image(evaluator, rewrite, [cases]), lead.packets) };
      continue;
    }
    const causes = preimage(evaluator, rewrite, [cases])(lead.packets);
    const forwards = (packets: Bdd): Bdd => image(evaluator, rewrite, [space.bdd.and(cases, packets)]);
    yield { from: node.inputs[rule.reads[0]], packets: space.forget(causes, ({ copy }) => copy !== 0), forwards };
  }
}

/** A shortest way that ends with one of these packets on the channel. Only a widened set can have none. */
export function wayOf(design: TypedDesign, transport: Transport, channel: number, packets: Bdd): Hop[] | undefined {
  const { network } = design;
  const { bdd } = transport.space;
  const seen = new Map([[channel, packets]]);
  const leads: Lead[] = [{ channel, packets }];
  for (const lead of leads) {
    if (leads.length > MAX_VISITS) break;
    const node = network.nodes[writerOf(network, lead.channel)];
    const ways = configOf(node, machine) ? waysByRule : waysByFlow;
    for (const way of ways(design, transport, node, lead)) {
      if (way.from === undefined) {
        if (way.packets !== NONE) return follow(transport, lead, way.packets);
        continue;
      }
      const known = seen.get(way.from) ?? NONE;
      const fresh = bdd.minus(way.packets, known);
      if (fresh === NONE) continue;
      seen.set(way.from, bdd.or(known, fresh));
      leads.push({ channel: way.from, packets: fresh, next: { lead, forwards: way.forwards } });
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
    const results = lead.next.forwards(space.singleton(packet));
    lead = lead.next.lead;
    packets = space.bdd.and(results, lead.packets);
  }
  return undefined;
}
