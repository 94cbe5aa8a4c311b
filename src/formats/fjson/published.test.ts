// xmas-designer's published networks are under the GPL, so they are not in this repository. Where a copy lies
// beside it, they are read in place. A ring of the same form, written here, is tested everywhere.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, workspace } from '../../testing/cli';

const FOLDER = fromRoot('../shared/peers/xmas-designer');
const PUBLISHED = [
  ['spidergon-8-with-payload.fjson', 140],
  ['spidergon-32.fjson', 560],
  ['twoagents.fjson', 56],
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

for (const [name, primitives] of existsSync(FOLDER) ? PUBLISHED : []) {
  test(`${name} opens with ${primitives} primitives and delivers packets`, () => {
    expectDelivery(workspace(), `${FOLDER}/${name}`, primitives);
  });
}
