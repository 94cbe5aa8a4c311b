// Warns where a node that relies on persistent offers gets those of a restless merge or balancer.
import { namesIn } from '../expr/ast';
import { onlyPacket, type PacketType } from '../packets/type';
import { delay } from '../primitives/delay';
import { fork } from '../primitives/fork';
import { machine } from '../primitives/machine/machine';
import { merge } from '../primitives/merge';
import { mux } from '../primitives/mux';
import { configOf, hasTrait, isKind } from '../primitives/nodes';
import { stage } from '../primitives/selfTimed/stage';
import { receiverOf, type Network, type NetworkNode } from './network';
import type { Problems } from './problems';

/** What may happen to a stalled offer: it is taken back, or another packet takes its place. */
type Lapse = 'withdrawn' | 'replaced';

interface UnstableOffer {
  readonly channel: number;
  readonly lapse: Lapse;
  /** The restless node that causes it. */
  readonly cause: NetworkNode;
}

export function warnOfUnstableOffers(network: Network, types: readonly PacketType[], problems: Problems): void {
  const warned = new Set<NetworkNode>();
  for (const { channel, lapse, cause } of unstableOffers(network, types)) {
    const node = receiverOf(network, channel);
    if (!node) continue;
    const harm = harmTo(node, node.inputs.indexOf(channel));
    if (harm === undefined || warned.has(node)) continue;
    warned.add(node);
    const what = lapse === 'withdrawn' ? 'take back' : 'change';
    problems.warning(
      'unstable-offer',
      node.place,
      `The restless ${cause.primitive.kind} "${cause.place.node}" can ${what} an offer that waits here, so ${harm}. Put a queue between them.`,
    );
  }
}

/** What goes wrong at a node that remembers something of an offer before it has taken the packet. */
function harmTo(node: NetworkNode, input: number): string | undefined {
  if (configOf(node, fork)?.mode === 'eager' && node.outputs.length > 1)
    return 'the outputs of this eager fork can get different packets';
  if (configOf(node, delay)?.cycles) return 'a packet can pass this delay on the time that another waited';
  const earlyJoin = configOf(node, mux);
  if (earlyJoin?.mode === 'oracle' && earlyJoin.lag > 0 && input === 0)
    return 'this early join can drop a packet that it then needs';
  if (isKind(node, stage)) return 'a request to this stage can lose its packet';
  return undefined;
}

/** Follows the offers of the restless nodes up to the next nodes that store packets. */
function unstableOffers(network: Network, types: readonly PacketType[]): UnstableOffer[] {
  const found = new Map<string, UnstableOffer>();
  const add = (offer: UnstableOffer): void => {
    const type = types[offer.channel];
    const allAlike = offer.lapse === 'replaced' && onlyPacket(type) !== undefined;
    const key = `${offer.channel} ${offer.lapse}`;
    if (!type.empty && !allAlike && !found.has(key)) found.set(key, offer);
  };
  for (const cause of network.nodes) {
    const { config, inputs, outputs } = cause;
    if (!config || hasTrait(cause, 'keepsOffers')) continue;
    if (inputs.length > 1) for (const channel of outputs) add({ channel, lapse: 'replaced', cause });
    if (outputs.length > 1 || isKind(cause, machine))
      for (const channel of outputs) add({ channel, lapse: 'withdrawn', cause });
  }
  for (const offer of found.values()) {
    const node = receiverOf(network, offer.channel);
    if (!node || hasTrait(node, 'stores')) continue;
    for (const lapse of lapsesAfter(node, node.inputs.indexOf(offer.channel), offer.lapse))
      for (const channel of node.outputs) add({ channel, lapse, cause: offer.cause });
  }
  return [...found.values()];
}

/** What a lapse at one input of a node without storage becomes at its outputs. */
function lapsesAfter(node: NetworkNode, input: number, lapse: Lapse): Lapse[] {
  if (lapse === 'withdrawn') return isKind(node, merge) ? ['withdrawn', 'replaced'] : ['withdrawn'];
  // Another packet may pick another rule.
  if (isKind(node, machine)) return ['withdrawn', 'replaced'];
  const lapses = new Set<Lapse>();
  for (const flow of node.flows) {
    if (!('from' in flow)) continue;
    const isPassedOn = flow.from[0] === input;
    const reads = flow.rewrite?.assignments.flatMap(({ value }) => namesIn(value)) ?? [];
    if (isPassedOn || reads.some((name) => name.input === input)) lapses.add('replaced');
    // Another packet may take another route.
    if (isPassedOn && flow.route) lapses.add('withdrawn');
  }
  return [...lapses];
}
