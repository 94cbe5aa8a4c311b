import type { Net, Wire } from './netlist';

/** For a design that has compiled, in which every wire is driven. */
export function driverOf({ name, driver }: Wire): Net {
  if (!driver) throw new Error(`Internal error: nothing drives the wire "${name}".`);
  return driver;
}
