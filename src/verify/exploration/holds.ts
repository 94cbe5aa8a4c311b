// Runs that hold sources and sinks back for longer than a check allows a wait, which chance hardly ever does.
import type { Design } from '../../compile/compile';
import type { Check } from '../../compile/network';
import { DEFAULT_SEED } from '../../compile/scenario';
import type { Forcing } from '../../model/model';
import { freeEnds, type Trial } from './trials';

/** When a hold begins. A held source only delays a transaction that is under way, so several starts are tried. */
const STARTS = [0, 32, 1, 2, 3, 5, 8, 13, 21];
/** A wait begins only once the first packets have arrived, so a hold lasts this much longer than the limit. */
const LEAD = 256;
/** A scenario has an entry for each cycle of a hold. */
const MAX_FORCINGS = 2 ** 17;
const MAX_CELL_CYCLES = 2 ** 27;

/** The longest wait that a check allows, if it limits one. */
export function waitLimitOf(check: Check): number | undefined {
  if ('maxWait' in check) return check.maxWait;
  return 'start' in check ? check.within : undefined;
}

/** Holds all sinks, all sources, and then each by itself. The others keep to their own rates. */
export function* holdsBeyond(design: Design, limit: number): Generator<Trial, undefined> {
  const free = freeEnds(design);
  const sinks = free.filter(({ outputs }) => outputs.length === 0);
  const sources = free.filter(({ outputs }) => outputs.length > 0);
  const groups = [
    ...[sinks, sources].filter(({ length }) => length > 1),
    ...[...sinks, ...sources].map((end) => [end]),
  ];
  const length = limit + LEAD;
  if (length * design.netlist.cells.length > MAX_CELL_CYCLES) return;
  for (const start of STARTS) {
    for (const held of groups.filter((group) => group.length * length <= MAX_FORCINGS)) {
      const forced: Forcing[] = [];
      for (let cycle = start; cycle < start + length; cycle++)
        for (const { path } of held) forced.push({ cycle, node: path, oracle: false });
      yield { scenario: { seed: DEFAULT_SEED, forced }, cycles: start + length };
    }
  }
}
