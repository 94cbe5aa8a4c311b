// What self-timed nodes need from the network around them.
import { BIT, wire } from '../netlist/logic';
import type { Peer } from '../primitives/definition';
import { func } from '../primitives/function';
import { hasTrait, isKind } from '../primitives/nodes';
import { isFourPhase } from '../primitives/selfTimed/stage';
import type { ChannelAssertion } from './assertions';
import { senderOf, type Graph, type NetworkNode } from './network';

const passesRequests = (node: NetworkNode): boolean => hasTrait(node, 'passesRequests');
const isFunction = (node: NetworkNode): boolean => isKind(node, func);

/** The channel on which a channel's requests start, before any nodes that are only wire to them. */
export function upstreamOf(network: Graph, channel: number, isWire = passesRequests): number {
  const seen = new Set([channel]);
  for (const at of seen) {
    const sender = senderOf(network, at);
    if (!sender || !isWire(sender)) return at;
    seen.add(sender.inputs[0]);
  }
  return channel;
}

/** By channel: the wires between four-phase stages, whose return to zero a transfer does not show. */
export function peersOf(network: Graph): Map<number, Peer> {
  const peers = new Map<number, Peer>();
  for (const { inputs } of network.nodes.filter(isFourPhase)) {
    const start = upstreamOf(network, inputs[0], isFunction);
    const sender = senderOf(network, start);
    if (!sender || !isFourPhase(sender)) continue;
    const peer = { request: wire('request', BIT), acknowledge: wire('acknowledge', BIT) };
    peers.set(start, peer);
    peers.set(inputs[0], peer);
  }
  return peers;
}

/** A wire cannot hold an event back, so on one from an event module a refusal is a broken protocol. */
export function protocolAssertions(network: Graph): ChannelAssertion[] {
  const assertions: ChannelAssertion[] = [];
  for (const { primitive, config, inputs } of network.nodes) {
    if (!primitive.protocol || !config) continue;
    for (const [input, channel] of inputs.entries()) {
      const [place] = network.channels[channel].places;
      const sender = senderOf(network, upstreamOf(network, channel));
      if (place && sender?.primitive.protocol)
        assertions.push({ channel, place, maxWait: 0, broken: primitive.protocol(config, input) });
    }
  }
  return assertions;
}
