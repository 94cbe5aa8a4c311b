// The nodes at the ends of a channel, for networks that compiled: those have no open ports.
import type { Network } from '../compile/network';

export function writerOf({ channels }: Network, channel: number): number {
  const { from } = channels[channel];
  if (from === undefined) throw new Error(`Internal error: nothing writes to channel ${channel}.`);
  return from;
}

export function readerOf({ channels }: Network, channel: number): number {
  const { to } = channels[channel];
  if (to === undefined) throw new Error(`Internal error: nothing reads channel ${channel}.`);
  return to;
}
