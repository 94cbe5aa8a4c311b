// Other tools' published models, where there is a copy. Our own samples of each format are tested everywhere.
import { expect, test } from 'vitest';
import { openPath } from './io/importers';
import { workspace } from '../testing/cli';
import { errorsOf } from '../testing/imports';
import { hasPeers, PEERS } from '../testing/peers';

const PUBLISHED = [
  ['xmas-designer/spidergon-8-with-payload.fjson', 140],
  ['xmas-designer/spidergon-32.fjson', 560],
  ['xmas-designer/twoagents.fjson', 56],
  // The same design, before it was flattened.
  ['wickedxmas/TwoAgents/TwoAgents.wck', 56],
];

function expectDelivery({ json }, file, primitives) {
  expect(json('check', file)).toMatchObject({ status: 0, primitives });
  const { status, sinks } = json('sim', file, '--cycles', '500');
  expect(status).toBe(0);
  expect(Object.values(sinks).reduce((sum, count) => sum + count)).toBeGreaterThan(10);
}

test('a ring of routers opens and delivers packets', () => {
  const to = (id, port = 0) => ({ id, in_port: port });
  const NETWORK = [0, 1, 2].flatMap((n) => [
    { id: `src${n}`, type: 'source', outs: [to(`mix${n}`)], fields: [{ init_types: 'dst < 3 && data < 256' }] },
    { id: `mix${n}`, type: 'merge', outs: [to(`q${n}`)] },
    { id: `q${n}`, type: 'queue', outs: [to(`at${n}`)], fields: [{ size: 8 }] },
    {
      id: `at${n}`,
      type: 'xswitch',
      outs: [to(`snk${n}`), to(`mix${(n + 1) % 3}`, 1)],
      fields: [{ function: `dst = ${n}` }],
    },
    { id: `snk${n}`, type: 'sink' },
  ]);
  expectDelivery(workspace({ 'ring.fjson': { NETWORK } }), 'ring.fjson', 15);
});

test.runIf(hasPeers).each(PUBLISHED)('%s opens with %i primitives and delivers packets', (name, primitives) => {
  expectDelivery(workspace(), `${PEERS}/${name}`, primitives);
});

test.runIf(hasPeers)('a published model with a fault opens and shows it', () => {
  const { model } = openPath(`${PEERS}/xmas-designer/composite2.json`);
  expect(errorsOf(model).map(({ code }) => code)).toContain('combinational-cycle');
});
