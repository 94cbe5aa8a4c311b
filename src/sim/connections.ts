// What is connected to what in a design that compiled, and so has no open port and no undriven wire.
import type { Network } from '../compile/network';
import type { Net, Wire } from '../netlist/netlist';

export function driverOf({ name, driver }: Wire): Net {
  if (!driver) throw new Error(`Internal error: nothing drives the wire "${name}".`);
  return driver;
}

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
