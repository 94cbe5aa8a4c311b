// Exported folders in Verilator, Yosys and Icarus, with the commands that their READMEs give.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { awkwardNet } from '../testing/awkwardNets';
import { seeds } from '../testing/dice';
import { chain, conformanceFile, designOf, loadModel, modelOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, rtlCycles, runTestbench, synthesise } from '../testing/rtlTools';
import { sample } from '../testing/suites';
import { exportRtl } from './export';

const conformance = JSON.parse(readFileSync(conformanceFile('expected.json'), 'utf8')).filter(
  ({ problem }) => !problem,
);
const STYLES = [
  {},
  { resetPolarity: 'low' },
  { resetStyle: 'async' },
  { ports: 'axi-stream' },
  { ports: 'axi-stream', resetPolarity: 'high', resetStyle: 'async' },
  { resetPolarity: 'low', resetStyle: 'async' },
  {},
];

// Net 1 is the one that goes all the way to gates, which takes long.
const NETS = sample(seeds(50), (seed) => [0, 3, 5].includes(seed));

rtlTest.each(NETS, { every: 12 })('awkward net %i lints clean, synthesises and passes', async (seed) => {
  const files = exportRtl(awkwardNet(seed).design, { ...STYLES[seed % STYLES.length], cycles: rtlCycles(120), seed });
  expect(await lint(files, { assertions: seed % 2 === 1 })).toBe('');
  expect(await synthesise(files, { gates: seed === 1 || process.env.RTL_GATES !== undefined })).toBe('');
  expect(await runTestbench(files, { assertions: true })).toBe('PASS');
});

rtlTest.each(sample([...new Set(conformance.map(({ model }) => model))], 8), { every: 8 })(
  'the RTL of %s agrees with the engine',
  async (model) => {
    const files = exportRtl(designOf(loadModel(conformanceFile(model))), { cycles: rtlCycles(80) });
    expect(await runTestbench(files, { assertions: true })).toBe('PASS');
  },
);

rtlTest.each(['tb', 'clk', 'count', 'n0_valid', 'n1', 'c0_valid', 'dut', 'unused'], { every: 8 })(
  'a top module may be named %s, like something in it',
  async (name) => {
    const [module] = chain([{ kind: 'source', emit: 'x < 4' }, { kind: 'queue' }, { kind: 'sink' }]).modules;
    const files = exportRtl(designOf(modelOf({ ...module, name })), { cycles: 8 });
    expect(await lint(files)).toBe('');
    expect(await runTestbench(files, { assertions: true })).toBe('PASS');
  },
);

rtlTest('a design without nodes gives a folder that passes', async () => {
  const files = exportRtl(designOf(modelOf({ name: 'main', nodes: [], channels: [] })), { cycles: 3 });
  expect(await lint(files)).toBe('');
  expect(await runTestbench(files)).toBe('PASS');
});
