import { expect, test } from 'vitest';
import { compile } from '../../../compile/compile';
import { drawSheet } from '../../../drawing/sheet';
import { Simulation } from '../../../sim/simulation';
import { designOf, transfersOf } from '../../../testing/models';
import { generate } from '../generate';

const row = (settings, trace) => generate({ kind: 'mesh', settings: { width: 3, height: 1, ...settings }, trace });

test.each([
  [{ stages: 1, flits: 1 }],
  [{ stages: 4, flits: 1, link: 'credit' }],
  [{ stages: 3, flits: 5, vcs: 2, 'vc-allocation': 'any' }],
  [{ stages: 2, flits: 3, routing: 'adaptive-escape' }],
])('with %j, two hops take (hops + 1) × stages + flits − 1 cycles', (settings) => {
  const design = designOf(row(settings, '0,0,2\n99,1,1'));
  const [{ cycles }] = transfersOf(design, ['r2_0.eject'], 40);
  expect(cycles.at(-1)).toBe(3 * settings.stages + settings.flits - 1);
});

test.each([
  [{ stages: 5 }],
  [{ stages: 5, link: 'credit', depth: 2 }],
  [{ stages: 3, vcs: 2, 'vc-allocation': 'any' }],
  [{ routing: 'adaptive-odd-even' }],
])('with %j, a link carries a flit in every cycle', (settings) => {
  const design = designOf(row({ ...settings, traffic: 'neighbour', rate: 1 }));
  const [{ cycles }] = transfersOf(design, ['r0_0.eject'], 100);
  expect(cycles.filter((cycle) => cycle >= 30)).toHaveLength(70);
});

test.each([
  ['static', [1]],
  ['any', [0, 1]],
])('with %s allocation, wormholes for one address share a link on the channels %j', (allocation, channels) => {
  const design = designOf(row({ width: 4, vcs: 2, flits: 8, 'vc-allocation': allocation }, '0,0,3\n0,1,3\n99,2,2'));
  const [{ packets }] = transfersOf(design, ['router1_0.output[2].leaves'], 40);
  expect(packets).toHaveLength(16);
  expect([...new Set(packets.map(({ vc }) => vc))].sort()).toEqual(channels);
});

test('adaptive routing carries more transposed traffic than XY', () => {
  const carried = (routing) => {
    const settings = { routing, traffic: 'transpose', rate: 0.6, payload: 0 };
    const simulation = new Simulation(designOf(generate({ kind: 'mesh', settings })));
    simulation.run(2000);
    return Object.values(simulation.received()).reduce((sum, count) => sum + count);
  };
  const xy = carried('xy');
  for (const routing of ['adaptive-west-first', 'adaptive-odd-even'])
    expect(carried(routing)).toBeGreaterThan(1.1 * xy);
});

test('an adaptive router has no warning, and every wire drawn', () => {
  const model = row({ width: 2, height: 2, routing: 'adaptive-escape', flits: 2, stages: 2, latency: 1 });
  expect(compile(model).problems).toEqual([]);
  for (const module of model.modules) expect(drawSheet(model, module).wires.size).toBe(module.channels.length);
});

test.each([
  ['mesh', { routing: 'adaptive-escape', vcs: 1 }, 'needs 2 virtual channels on a mesh'],
  ['torus', { routing: 'adaptive-escape', vcs: 2 }, 'needs 3 virtual channels on a torus'],
  ['mesh', { routing: 'adaptive-escape', vcs: 2, endpoint: 'request-response' }, '2 virtual channels for each class'],
  ['mesh', { routing: 'adaptive-odd-even', arbiter: 'priority' }, 'Set "arbiter" to round-robin'],
  ['mesh', { routing: 'look-ahead', vcs: 2, 'vc-allocation': 'any' }, '"vc-allocation" to be static'],
])('a %s with %j is refused', (kind, settings, message) => {
  expect(() => generate({ kind, settings })).toThrow(message);
});
