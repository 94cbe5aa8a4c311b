import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkAllExpectations } from '../services/expectations';
import { optimiserFor } from '../performance/expectations';
import { loadSolver } from '../verify/solver/formula';
import { checkExpectations } from '../sim/expectations';
import { fromRoot, workspace } from '../testing/cli';
import { designOf, loadModel } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, rtlCycles, runTestbench, synthesise } from '../testing/rtlTools';
import { sample } from '../testing/suites';
import { writeGarland } from '../file/write';
import { openModel } from '../file/open';
import { exportRtl } from '../rtl/export';

const names = readdirSync(fromRoot('examples')).filter((name) => !name.endsWith('.md'));

test('the first examples are there', () => {
  expect(names).toEqual(
    expect.arrayContaining(['pipeline.xmas.json', 'credit-loop.xmas.json', 'two-agents.xmas.json']),
  );
});

test('each scoreboard fails the expectations of the other', () => {
  const pair = ['scoreboard', 'scoreboard-in-order'].map((name) => loadModel(fromRoot(`examples/${name}.xmas.json`)));
  pair.forEach((model, k) => {
    const [{ failures }] = checkExpectations({ ...model, expect: pair[1 - k].expect });
    expect(failures).toEqual([expect.stringMatching(/^retired: expected the packets/)]);
  });
});

const example = (name) => loadModel(fromRoot(`examples/${name}`));

/** Their expectations take seconds each. */
const LARGE = /^(axi-crossbar|hermes|micropipeline-multiplier|minimips|msi|oasis|octagon)\./;
/** One of each sort: plain, with modules, on several clocks, elastic, and refused for each of the two reasons. */
const QUICK_RTL = /^(pipeline|credit-loop|gals-indirect|two-paths|lazy-forks|mousetrap)\./;

test.each(sample(names, (name) => !LARGE.test(name)))('%s has expectations, and meets them', async (name) => {
  const model = example(name);
  expect(model.expect?.length).toBeGreaterThan(0);
  const outcomes = checkAllExpectations(model, await loadSolver(), {}, undefined, await optimiserFor(model));
  expect(outcomes).toHaveLength(model.expect.length);
  expect(outcomes.filter(({ failures }) => failures.length > 0)).toEqual([]);
});

test.each(names)('%s is the same after it is saved and opened', (name) => {
  const model = example(name);
  expect(openModel(name, Buffer.from(writeGarland(model))).model).toEqual(model);
});

rtlTest.each(sample(names, (name) => QUICK_RTL.test(name)))(
  '%s gives RTL that lints clean, synthesises and passes its testbench, or else its reason',
  async (name) => {
    const model = example(name);
    const reason = model.faulty ?? model.behavioural;
    if (reason !== undefined) {
      const { status, stderr } = workspace({ model }).run('export', 'model', '--format', 'rtl', '-o', 'rtl');
      expect([status, stderr]).toEqual([1, expect.stringContaining(reason)]);
      return;
    }
    const design = designOf(model);
    const files = exportRtl(design, { cycles: rtlCycles(100) });
    expect(await lint(files)).toBe('');
    // Mapping a whole network on chip, or a processor's memories, to gates takes half a minute.
    const { nodes } = design.network;
    const gates = nodes.length < 200 && !nodes.some(({ primitive }) => primitive.kind === 'memory');
    expect(await synthesise(files, { gates })).toBe('');
    expect(await runTestbench(files)).toBe('PASS');
  },
);
