// What self-timed nodes need from the network around them.
import { BIT, wire } from '../netlist/logic';
import type { Peer } from '../primitives/definition';
import { isFourPhase } from '../primitives/selfTimed/stage';
import type { ChannelAssertion } from './assertions';
import type { Network } from './network';

type Graph = Pick<Network, 'nodes' | 'channels'>;

/** The channel on which a channel's requests start, before any nodes of these kinds, which take no time. */
export function upstreamOf({ nodes, channels }: Graph, channel: number, kinds = ['function', 'fork']): number {
  const seen = new Set([channel]);
  for (const at of seen) {
    const node = nodes.at(channels[at].from ?? Infinity);
    if (!node || !kinds.includes(node.primitive.kind)) return at;
    seen.add(node.inputs[0]);
  }
  return channel;
}

/** By channel: the wires between four-phase stages, whose return to zero a transfer does not show. */
export function peersOf(network: Graph): Map<number, Peer> {
  const peers = new Map<number, Peer>();
  for (const { inputs } of network.nodes.filter(isFourPhase)) {
    const start = upstreamOf(network, inputs[0], ['function']);
    const { from } = network.channels[start];
    if (from === undefined || !isFourPhase(network.nodes[from])) continue;
    const peer = { request: wire('request', BIT), acknowledge: wire('acknowledge', BIT) };
    peers.set(start, peer).set(inputs[0], peer);
  }
  return peers;
}

/** A wire cannot hold an event back, so on one from an event module a refusal is a broken protocol. */
export function protocolAssertions(network: Graph): ChannelAssertion[] {
  const { nodes, channels } = network;
  return nodes.flatMap(({ primitive, config, inputs }) =>
    (primitive.protocol && config ? inputs : []).flatMap((channel, input) => {
      const [place] = channels[channel].places;
      const sender = nodes.at(channels[upstreamOf(network, channel)].from ?? Infinity);
      if (!place || !sender?.primitive.protocol) return [];
      return { channel, place, maxWait: 0, broken: primitive.protocol!(config, input) };
    }),
  );
}
