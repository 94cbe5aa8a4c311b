import { expect, test } from 'vitest';
import loadWabt from 'wabt';
import { chain, designOf } from '../../testing/models';
import { runnableNet } from '../../testing/randomNets';
import { Simulation } from '../simulation';
import { MemoryMap } from './memoryMap';
import { generateProgram } from './program';
import { effectsOf, NO_HINTS } from './tasks';

test.each([1, 2, 3])('wabt accepts the module of net %i', async (seed) => {
  const { cells } = runnableNet(seed, { random: true }).design.netlist;
  const module = (await loadWabt()).readWasm(
    generateProgram(effectsOf(cells), new MemoryMap(cells), { advances: true, forcible: false, hints: NO_HINTS })
      .binary,
    {},
  );
  module.validate();
  expect(module.toText({})).toContain('(export "run"');
});

test('a combinational path of thousands of nodes spans many functions and no deep recursion', () => {
  const stages = Array.from({ length: 3000 }, (_, k) =>
    k % 2 ? { kind: 'function', apply: 'x := (x + 1) % 4096' } : { kind: 'delay', cycles: 0 },
  );
  const simulation = new Simulation(
    designOf(chain([{ kind: 'source', emit: [{ x: 1 }, { x: 2 }] }, ...stages, { kind: 'queue' }, { kind: 'sink' }])),
  );
  simulation.run(2);
  expect(simulation.contents(simulation.queues[0])).toEqual([{ x: 1502 }]);
});
