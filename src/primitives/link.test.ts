import { expect } from 'vitest';
import { exportRtl } from '../rtl/export';
import { chain, designOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { rtlCycles, runTestbench } from '../testing/rtlTools';

rtlTest('the assertions read the whole word of a link with one slot', async () => {
  const link = { kind: 'link', delay: 1, capacity: 1, pipe: true };
  const model = chain([{ kind: 'source', emit: 'x in [4..6]' }, link, { kind: 'sink' }]);
  const files = exportRtl(designOf(model), { cycles: rtlCycles(20) });
  expect(await runTestbench(files, { assertions: true })).toBe('PASS');
});
