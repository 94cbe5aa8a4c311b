// The channels on which valid may fall, or data may change, before the transfer.
import type { Design } from '../../compile/compile';
import { stronglyConnected } from '../../graph/components';
import { inputsOf, type Net } from '../../netlist/netlist';
import { hasTrait } from '../../primitives/nodes';

/**
 * An offer can be withdrawn if it depends on some channel's ready within the cycle, as from a lazy fork up to the next
 * queue, or if it comes from a node that does not keep its offers.
 */
export function nonPersistentChannels({ network, netlist: { channels } }: Design): Set<number> {
  const withdrawn = network.nodes.flatMap((node) => (hasTrait(node, 'keepsOffers') ? [] : node.outputs));
  const unstable = new Set<Net>([...channels.map(({ trdy }) => trdy), ...withdrawn.map((k) => channels[k].irdy)]);
  const offers = channels.flatMap(({ irdy, data }) => [irdy, data]);
  for (const [net] of stronglyConnected<Net>(offers, inputsOf))
    if (inputsOf(net).some((input) => unstable.has(input))) unstable.add(net);
  return new Set([...channels.keys()].filter((k) => unstable.has(channels[k].irdy) || unstable.has(channels[k].data)));
}
