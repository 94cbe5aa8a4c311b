import { expect, test } from 'vitest';
import { chain, designOf } from '../testing/models';
import { canBuildInVerilator, runInVerilator } from '../testing/rtlTools';
import { exportRtl } from './export';

test.runIf(canBuildInVerilator)('Verilator checks the assertions even without --assert', async () => {
  const model = chain([{ kind: 'source', emit: [{ x: 1 }, { x: 2 }] }, { kind: 'sink' }]);
  model.modules[0].channels[0].assert = [{ carries: 'x == 1' }];
  const files = exportRtl(designOf(model), { cycles: 5 });
  expect(await runInVerilator(files, { assertFlag: false })).toBe('FAIL in cycle 1: c0_carries');
});
