import { expect, test } from 'vitest';
import { fromRoot } from '../testing/cli';
import { designOf, loadModel } from '../testing/models';
import { canBuildInVerilator, runInVerilator } from '../testing/rtlTools';
import { exportRtl } from './export';

test.runIf(canBuildInVerilator)('the testbench and the assertions run in Verilator', async () => {
  const design = designOf(loadModel(fromRoot('examples/credit-loop.xmas.json')));
  expect(await runInVerilator(exportRtl(design, { cycles: 50 }))).toBe('PASS');
});
