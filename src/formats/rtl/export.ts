import type { Design } from '../../compile/compile';
import type { BoundScenario } from '../../compile/scenario';
import { InputError } from '../../model/errors';
import { grouped } from '../../model/names';
import { DEFAULT_SEED, Simulation } from '../../sim/simulation';
import { designModules } from './hierarchy';
import { readme } from './readme';
import { testbench } from './testbench';

export const DEFAULT_TESTBENCH_CYCLES = 200;
const MAX_TESTBENCH_CYCLES = 1_000_000;
const MAX_TESTBENCH_BITS = 2 ** 30;

export interface RtlOptions extends Partial<BoundScenario> {
  readonly cycles?: number;
}

/** The files of the RTL folder, by name. */
export function exportRtl(
  design: Design,
  { cycles = DEFAULT_TESTBENCH_CYCLES, seed = DEFAULT_SEED, forced = [] }: RtlOptions = {},
): Map<string, string> {
  const { modules, top, ports } = designModules(design, new Set(forced.map(({ node }) => node)));
  const most = Math.min(
    MAX_TESTBENCH_CYCLES,
    Math.floor(MAX_TESTBENCH_BITS / ports.reduce((sum, { width }) => sum + width, 1)),
  );
  if (cycles < 1 || cycles > most)
    throw new InputError(`This design's testbench can replay from 1 to ${grouped(most)} cycles.`);
  return new Map([
    ...modules.map(({ name, text }) => [`${name}.sv`, text] as const),
    ['files.f', modules.map(({ name }) => `${name}.sv\n`).join('')],
    ['tb.sv', testbench(new Simulation(design, { seed, forced }), top, ports, cycles)],
    [
      'README.md',
      readme(design, top, ports, { cycles, seed, forcings: forced.filter(({ cycle }) => cycle < cycles).length }),
    ],
  ]);
}
