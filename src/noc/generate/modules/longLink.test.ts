import { expect, test } from 'vitest';
import { exportRtl } from '../../../rtl/export';
import { Simulation } from '../../../sim/simulation';
import { designOf } from '../../../testing/models';
import { rtlTest } from '../../../testing/rtlTest';
import { rtlCycles, runTestbench } from '../../../testing/rtlTools';
import { followRoutes } from '../../routing/routes';
import { generate, generateWithNotes } from '../generate';

const LINKS = [{ link: 'valid-ready' }, { link: 'stall-go' }, { link: 'credit' }, { vcs: 2 }, { vcs: 2, stages: 3 }];
const total = (simulation) => Object.values(simulation.received()).reduce((a, b) => a + b);

/** The cycles until a packet that is sent in the very first has arrived. */
function flightTime(request, from, to) {
  const simulation = new Simulation(designOf(generate({ ...request, trace: `0,${from},${to}\n99,0,0` })));
  let cycles = 0;
  for (; total(simulation) === 0 && cycles < 90; cycles++) simulation.run(1);
  return cycles;
}

/** Flits in 120 cycles, while two terminals send to each other all they can. */
function carried(edges, settings) {
  const model = generate({ kind: 'graph', edges, settings: { traffic: 'neighbour', rate: 1, ...settings } });
  const simulation = new Simulation(designOf(model));
  simulation.run(60);
  const before = simulation.received()['b.snk'];
  simulation.run(120);
  return simulation.received()['b.snk'] - before;
}

test.each(LINKS)('with %j each direction takes its own cycles', (settings) => {
  const plain = flightTime({ kind: 'graph', edges: 'a b', settings }, 0, 1);
  const request = { kind: 'graph', edges: 'a b 5 2', settings };
  expect([flightTime(request, 0, 1), flightTime(request, 1, 0)]).toEqual([plain + 4, plain + 1]);
  expect(flightTime({ ...request, settings: { ...settings, latency: 3 } }, 0, 1)).toBe(plain + 7);
});

test.each(LINKS)('with %j a long link runs at full rate, if the depth covers the round trip', (settings) => {
  expect(carried('a b 3', { ...settings, depth: 6 })).toBe(120);
  const isCredited = !['valid-ready', 'stall-go'].includes(settings.link);
  expect(carried('a b 3', { ...settings, depth: 5 })).toBe(isCredited ? 100 : 120);
});

test('a note gives the depth that covers the round trip', () => {
  const notes = (depth) =>
    generateWithNotes({ kind: 'graph', edges: 'a b 3', settings: { link: 'credit', depth } }).notes;
  expect(notes(5)).toEqual([expect.stringContaining('set "depth" to 6')]);
  expect(notes(6)).toEqual([]);
});

test.each([
  ['mesh', { width: 3, height: 1 }, 2],
  ['ring', { nodes: 5 }, 2],
  ['fat-tree', { levels: 2 }, 4],
])('the latency of a %s adds to each hop, and makes no hop', (kind, settings, hops) => {
  const [plain, long] = [0, 2].map((latency) => ({ kind, settings: { ...settings, latency } }));
  expect(flightTime(long, 0, 2)).toBe(flightTime(plain, 0, 2) + 2 * hops);
  expect(followRoutes(designOf(generate(long))).hops).toEqual(followRoutes(designOf(generate(plain))).hops);
});

test('the cycles of a node of an anynet file hold both ways', () => {
  const time = (cycles, from, to) => flightTime({ kind: 'graph', edges: `router 0 node 0 ${cycles} node 1` }, from, to);
  expect([time(4, 0, 1), time(4, 1, 0), time(4, 1, 1)]).toEqual([3, 3, 0].map((more) => time(1, 0, 1) + more));
});

test('routes avoid a slow link', () => {
  const model = generate({ kind: 'graph', edges: 'a b 5\nb c\nc a' });
  expect(followRoutes(designOf(model)).hops).toEqual([3, 4, 2]);
});

for (const links of [{}, { vcs: 2 }]) {
  rtlTest(`long links with ${JSON.stringify(links)} give RTL that passes its testbench`, async () => {
    const settings = { ...links, routing: 'up-down', flits: 2, rate: 0.9, payload: 4 };
    const model = generate({ kind: 'graph', edges: 'a b 3 1\na b\nb c 2\nb has none\na has 2', settings });
    expect(await runTestbench(exportRtl(designOf(model), { cycles: rtlCycles(100) }))).toBe('PASS');
  });
}
