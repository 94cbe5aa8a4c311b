import type { Design } from '../compile/compile';
import type { Hints } from './wasm/tasks';

/** A channel whose type is empty never offers. A router's crossbar has many such, for the turns that no route takes. */
export function hintsOf({ netlist, types }: Pick<Design, 'netlist' | 'types'>): Hints {
  const offers = netlist.channels.map(({ irdy }) => irdy);
  return {
    offers: offers.filter((_, channel) => !types[channel].empty),
    silent: offers.filter((_, channel) => types[channel].empty),
  };
}
