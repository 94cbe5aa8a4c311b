// Rings that run through lazy forks: what they would do, and which forks to make eager.
import { misbehaviourOf, remainsTangled } from '../netlist/fixedPoints';
import { dependenciesOf, type Net, type Netlist } from '../netlist/netlist';
import type { Ring } from '../netlist/combinationalCycles';
import { fork } from '../primitives/fork';
import { configOf, isKind } from '../primitives/nodes';
import { senderOf, type Network, type NetworkNode } from './network';
import { pathOf, type Fix } from './problems';

/** Each fork that is tried costs a pass over the tangle. */
const MAX_WORK = 200_000;
const FORKS_NAMED = 4;

/** Undefined if eager forks would not break the ring. */
export function adviseOnForks(
  network: Network,
  netlist: Netlist,
  ring: Ring,
): { advice: string; fix: Fix } | undefined {
  const forks = forksToMakeEager(network, netlist, ring);
  if (!forks) return undefined;
  const names = forks.length > FORKS_NAMED ? `${forks.length} forks` : forks.map(({ path }) => path).join(' and ');
  const label = `Make ${names} eager`;
  const changes = forks.map(({ place }) => ({
    module: place.module,
    node: place.node,
    property: 'mode',
    value: 'eager',
  }));
  const advice = `${consequence(network, netlist, ring)}${label} to break the ring: an eager fork offers without looking at trdy.`;
  return { advice, fix: { label, changes } };
}

/** A minimal set of forks that breaks the ring. If there are too many to try each, it is all those on the ring. */
function forksToMakeEager(network: Network, netlist: Netlist, ring: Ring): NetworkNode[] | undefined {
  const offers = new Map<Net, NetworkNode>();
  for (const channel of ring.channels) {
    const node = senderOf(network, channel);
    if (node && isKind(node, fork) && configOf(node, fork)?.mode !== 'eager')
      offers.set(netlist.channels[channel].irdy, node);
  }
  const eager = new Set(offers.values());
  const reads = (net: Net): readonly Net[] => {
    const sender = offers.get(net);
    return sender && eager.has(sender) ? [netlist.channels[sender.inputs[0]].irdy] : dependenciesOf(net);
  };
  if (remainsTangled(ring.tangle, reads)) return undefined;
  if (eager.size * ring.tangle.size > MAX_WORK) return [...eager];
  for (const candidate of [...eager]) {
    eager.delete(candidate);
    if (remainsTangled(ring.tangle, reads)) eager.add(candidate);
  }
  return [...eager];
}

function consequence({ channels }: Network, netlist: Netlist, ring: Ring): string {
  const fault = misbehaviourOf(
    ring.tangle,
    ring.channels.map((channel) => netlist.channels[channel]),
  );
  if (!fault) return '';
  const facts = netlist.channels.flatMap((nets, k) =>
    (['irdy', 'trdy'] as const)
      .filter((signal) => fault.given.has(nets[signal]) && channels[k].places.length > 0)
      .map((signal) => `${pathOf(channels[k].places[0])}.${signal} = ${fault.given.get(nets[signal])}`),
  );
  const when = facts.length > 0 ? `With ${facts.join(', ')}, it` : 'It';
  return fault.kind === 'oscillates'
    ? `${when} oscillates: no values satisfy its wires. `
    : `${when} can latch into deadlock: its wires may settle so that nothing moves, though a packet could. `;
}
