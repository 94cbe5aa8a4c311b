// The nodes at the ends of a channel. A design that has compiled has no open port, so both are there.
import type { Network } from './network';
import { pathOf } from './problems';

/** The node whose output the channel is. */
export function writerOf({ channels }: Pick<Network, 'channels'>, channel: number): number {
  const { from } = channels[channel];
  if (from === undefined) throw new Error(`Internal error: nothing drives channel ${channel}.`);
  return from;
}

/** The node whose input the channel is. */
export function readerOf({ channels }: Pick<Network, 'channels'>, channel: number): number {
  const { to } = channels[channel];
  if (to === undefined) throw new Error(`Internal error: nothing reads channel ${channel}.`);
  return to;
}

/** Whether it leads from a machine into the queue behind one of its outputs. Nobody drew such a channel. */
export function isHidden({ nodes, channels }: Network, channel: number): boolean {
  const { to } = channels[channel];
  return to !== undefined && nodes[to].owner !== undefined;
}

/** The paths of the drawn channels that it runs through, outermost first. */
export function drawnPaths(network: Network, channel: number): string[] {
  return isHidden(network, channel) ? [] : network.channels[channel].places.map(pathOf);
}
