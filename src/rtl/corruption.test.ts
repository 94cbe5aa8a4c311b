// No example's testbench may pass a design that spoils its packets.
import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { fromRoot } from '../testing/cli';
import { designOf, loadModel } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { corruptions, runTestbench, warningsOf } from '../testing/rtlTools';
import { sample } from '../testing/suites';
import { exportRtl } from './export';
import { rtlRefusal } from './refusal';

const examples = readdirSync(fromRoot('examples'))
  .filter((name) => name.endsWith('.xmas.json'))
  .map((name) => [name, loadModel(fromRoot(`examples/${name}`))])
  .filter(([, model]) => !rtlRefusal(model));

const QUICK = ['credit-loop.xmas.json', 'gals-indirect.xmas.json', 'two-agents.xmas.json'];
const cases = sample(examples, ([name]) => QUICK.includes(name));

rtlTest.each(cases, { every: 12 })(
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
