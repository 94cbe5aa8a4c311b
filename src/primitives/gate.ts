import { and } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import type { Port } from './definition';

export const MAX_CYCLES = 2 ** 31 - 1;

/** Lets packets through unchanged while `open` is 1. */
export function gate(i: Port, o: Port, open: Net): void {
  o.irdy.driver = and(i.irdy, open);
  i.trdy.driver = and(o.trdy, open);
  o.data.driver = i.data;
}
