// No example's testbench may pass a design that spoils its packets.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot } from '../testing/cli';
import { chain, designOf, loadModel } from '../testing/models';
import { corruptions, rtlCases, runInVerilator, runTestbench, warningsOf } from '../testing/rtlTools';
import { exportRtl } from './export';
import { rtlRefusal } from './refusal';

const examples = readdirSync(fromRoot('examples'))
  .filter((name) => name.endsWith('.xmas.json'))
  .map((name) => [name, loadModel(fromRoot(`examples/${name}`))])
  .filter(([, model]) => !rtlRefusal(model));

test.each(rtlCases(examples, 12))(
  'the testbench of %s fails each corruption of its data path',
  async (name, model) => {
    const files = exportRtl(designOf(model), { invariants: false });
    expect(await runTestbench(files)).toBe('PASS');
    // This one deadlocks before any packet leaves, and its testbench must own up to that.
    const isStuck = name === 'gals-indirect.xmas.json';
    expect(warningsOf(files)).toHaveLength(isStuck ? 1 : 0);
    if (isStuck) return;
    const corrupted = corruptions(files);
    // These queues feed only inputs whose packets an early join throws away.
    if (name === 'early.xmas.json') corrupted.delete('early_queue.sv');
    expect(corrupted.size).toBeGreaterThan(0);
    const unnoticed = [];
    for (const [file, broken] of corrupted) if (!(await runTestbench(broken)).startsWith('FAIL')) unnoticed.push(file);
    expect(unnoticed).toEqual([]);
  },
  600_000,
);

test('Verilator checks the assertions even without --assert', async () => {
  const model = chain([{ kind: 'source', emit: [{ x: 1 }, { x: 2 }] }, { kind: 'sink' }]);
  model.modules[0].channels[0].assert = [{ carries: 'x == 1' }];
  const files = exportRtl(designOf(model), { cycles: 5 });
  expect(await runInVerilator(files, { assertFlag: false })).toBe('FAIL in cycle 1: c0_carries');
});
