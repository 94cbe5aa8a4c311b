// The channels whose packets can come out of a network, and what keeps them from matching those that went in.
import type { Network } from '../../compile/network';
import { flowsFrom, type Terminals } from '../terminals';

/** The channels from which a packet, and not only a token made of it, can reach one of the sinks. */
export function channelsToSinks({ nodes, channels }: Network, { sinks }: Terminals): Set<number> {
  const found = new Set(sinks.map((sink) => nodes[sink].inputs[0]));
  for (const channel of found) {
    const writer = nodes[channels[channel].from!];
    for (const input of writer.inputs)
      if (flowsFrom(writer, input).some(({ to }) => writer.outputs[to] === channel)) found.add(input);
  }
  return found;
}

/** Why packets need not come out one for one, as in `f copies packets`. */
export function unevenness(network: Network, terminals: Terminals, toSinks: ReadonlySet<number>): string | undefined {
  for (const [index, node] of network.nodes.entries()) {
    const { path, primitive, config, inputs, outputs } = node;
    if (primitive.boundary === 'source') {
      const isOther = !terminals.sources.includes(index) && (config as { mode?: string }).mode !== 'dead';
      if (isOther && toSinks.has(outputs[0])) return `${path} adds packets of its own`;
    }
    for (const input of inputs.filter((channel) => toSinks.has(channel))) {
      const ways = new Set(flowsFrom(node, input).map(({ to }) => outputs[to]));
      const waysOut = [...ways].filter((channel) => toSinks.has(channel)).length;
      if (primitive.kind === 'fork' && waysOut > 1) return `${path} copies packets`;
      if (primitive.kind !== 'fork' && waysOut < ways.size) return `${path} sends packets to where they are used up`;
    }
  }
  return undefined;
}
