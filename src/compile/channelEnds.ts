// The nodes at the ends of a channel. A design that has compiled has no open port, so both are there.
import type { Network } from './network';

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
