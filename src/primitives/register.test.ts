import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { Tally } from '../sim/statistics/tally';
import { exportRtl } from '../rtl/export';

import { chain, designOf, traceOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, runTestbench } from '../testing/rtlTools';

const counter = (pattern) => ({ kind: 'source', mode: 'pattern', pattern, emit: [1, 2, 3, 4, 5].map((v) => ({ v })) });

test('a fractional register delays a packet for as long as its word holds, and keeps the order', () => {
  const design = designOf(chain([counter('1101'), { kind: 'register', hold: '011(0011)' }, { kind: 'sink' }]));
  expect(traceOf(design, 9).map(({ channels }) => channels.c1.data?.v ?? 0)).toEqual([1, 0, 0, 2, 3, 4, 0, 5, 1]);
});

test('a bad word is an error that shows a good one', () => {
  const { problems } = compile(chain([counter('1'), { kind: 'register', hold: '(01)1' }, { kind: 'sink' }]));
  expect(problems[0].message).toContain('01(100)');
});

test('latency is measured past the packets that a register loses', () => {
  const tally = new Tally(
    designOf(chain([counter('1'), { kind: 'register' }, { kind: 'sink', mode: 'pattern', pattern: '100' }])),
  );
  tally.run(30);
  expect(tally.report().latency.all).toMatchObject({ mean: 1, max: 1 });
});

rtlTest('both sorts give RTL that passes its testbench, with data and with tokens', async () => {
  const registers = (init) => [
    { kind: 'register', init },
    { kind: 'register', hold: '011(00110)', init },
    { kind: 'register', hold: '10' },
    { kind: 'register', hold: '1(0)' },
  ];
  const model = chain([
    counter('1101'),
    ...registers([{ v: 9 }]),
    { kind: 'function', apply: 'drop *' },
    ...registers(1),
    { kind: 'sink', mode: 'fair' },
  ]);
  const files = exportRtl(designOf(model), { cycles: 60 });
  expect([await lint(files), await runTestbench(files)]).toEqual(['', 'PASS']);
});
