// Other tools' published models are not in this repository. Where a copy lies beside it, or at PEERS, they are
// read in place. Our own samples of each format are tested everywhere.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openPath } from './io/importers';
import { fromRoot, workspace } from '../testing/cli';
import { errorsOf } from '../testing/imports';

const FOLDER = process.env.PEERS ?? fromRoot('../shared/peers');
const PUBLISHED = [
  ['xmas-designer/spidergon-8-with-payload.fjson', 140],
  ['xmas-designer/spidergon-32.fjson', 560],
  ['xmas-designer/twoagents.fjson', 56],
  // The same design, before it was flattened.
  ['wickedxmas/TwoAgents/TwoAgents.wck', 56],
];
/** These have mistakes that leave no network to show. */
const FAULTY =
  /deterministicBubble_v00|peh_dally_2001_v00|bcSpidergon_bcrouter|ccsx|spSpidergon_wi_todaes|spSpidergonx|tn_empty_queue_guard/;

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

if (existsSync(FOLDER)) {
  test('every published model opens, or is refused for a named construct or fault', () => {
    const files = readdirSync(FOLDER, { recursive: true }).filter((name) => /\.(madl|wck|f?json|work)$/.test(name));
    expect(files.length).toBeGreaterThan(200);
    for (const name of files) {
      try {
        openPath(`${FOLDER}/${name}`);
      } catch (error) {
        expect(error.message).toMatch(
          FAULTY.test(name) ? /line \d+: / : /line \d+: .*Garland lacks MaDL's (\w*Match|Joitch|processes)/,
        );
      }
    }
  });

  test('a published model with a fault opens and shows it', () => {
    const { model } = openPath(`${FOLDER}/xmas-designer/composite2.json`);
    expect(errorsOf(model).map(({ code }) => code)).toContain('combinational-cycle');
  });
}

/** Where docs/importing.md shows the expected verdict to be wrong. */
const OVERTURNED = /buff_vs_queue_01|mesh_xy_wc_ms|spSpidergon_master_slave_4|TwoAgents/;
const OPPOSITE = { free: 'found', found: 'free' };

if (process.env.VERDICTS) {
  const rows = readFileSync(`${FOLDER}/verdicts.csv`, 'utf8').trim().split('\n').slice(1);
  test.each(rows.map((row) => row.split(',')))('the verdict on %s', (name, published) => {
    const { deadlock, error } = workspace().json('verify', `${FOLDER}/${name}`, '--timeout', '15');
    if (error) expect(error).toMatch(FAULTY.test(name) ? /line \d+: / : /Garland lacks/);
    else expect(deadlock).toBe(OVERTURNED.test(name) ? OPPOSITE[published] : published);
  });
}
