import { expect, test } from 'vitest';
import { encodePacket } from '../../packets/layout';
import { Simulation } from '../../sim/simulation';
import { fromRoot } from '../../testing/cli';
import { chain, designOf, loadModel, modelOf, moduleOf } from '../../testing/models';
import { generate } from '../generate/generate';
import { checkRouting } from './check';

const edited = (model, change) => ({
  ...model,
  modules: model.modules.map((module) => ({
    ...module,
    nodes: module.nodes.map((node) => ({ ...node, ...change(node, module) })),
  })),
});
const mesh = (settings = {}) => generate({ kind: 'mesh', settings: { width: 2, height: 2, ...settings } });
const example = (name) => loadModel(fromRoot(`examples/${name}.xmas.json`));
const check = (model) => checkRouting(model, {}, 1, 300);

test('an edited switch that delivers to the wrong node is found', () => {
  const isFaulty = 'X == 1 && Y == 0 && p == 1';
  const { routes } = check(edited(mesh(), ({ name, by }) => name === 'route' && { by: `${isFaulty} ? 0 : ${by}` }));
  expect(routes.faults.map(({ message }) => message)).toEqual([
    'From r0_0.src, x=1 y=1 reaches r1_0.eject, whose assertion it breaks.',
  ]);
});

test('a packet that nobody takes goes round in circles', () => {
  const ring = generate({ kind: 'ring', settings: { nodes: 3, vcs: 1, routing: 'clockwise' } });
  const { routes } = check(edited(ring, ({ name, by }) => name === 'route' && { by: `dst == 2 ? 1 : ${by}` }));
  expect(routes).toMatchObject({ routes: 9, failed: 3 });
  expect(routes.faults[0].message).toContain('dst=2 goes round in circles');
});

test('the packets of a cycle, put into its queues, never move', () => {
  const model = mesh({ routing: 'xy-yx', payload: 0, depth: 1 });
  const { cycle } = check(model).routes;
  expect(cycle).toHaveLength(4);
  const simulation = new Simulation(designOf(edited(model, ({ kind }) => kind === 'source' && { rate: 0 })));
  for (const { queue, packet } of cycle) {
    const node = simulation.queuesByPath().get(queue);
    const { count, slots } = simulation.bufferAt(node);
    const { layouts, network } = simulation.design;
    simulation.setRegister(count, 1n);
    simulation.live[simulation.indexOf(slots)] = Number(encodePacket(layouts[network.nodes[node].outputs[0]], packet));
  }
  simulation.run(50);
  expect(cycle.map(({ queue }) => simulation.occupancy(simulation.queuesByPath().get(queue)))).toEqual([1, 1, 1, 1]);
  expect(Object.values(simulation.received())).toEqual([0, 0, 0, 0]);
});

test('wormholes through merges that do not hold arrive mixed', () => {
  const model = edited(mesh({ flits: 3 }), ({ name }) => name === 'deliver' && { hold: '' });
  expect(check(model).evacuation).toMatchObject({
    outcome: 'corrupted',
    text: expect.stringMatching(/mixed at r\d_\d\.snk/),
  });
});

test('routing on a wide field is unknown, and evacuation is still checked', () => {
  const model = chain([{ kind: 'source', emit: 'addr in [0..2^32-1]' }, { kind: 'queue' }, { kind: 'sink' }]);
  model.modules[0].channels[1].assert = [{ carries: 'addr >= 0' }];
  expect(check(model).findings.map(({ verdict }) => verdict)).toEqual(['unknown', 'good']);
});

test('the packets that queues start with are expected at the sinks', () => {
  const queue = { kind: 'queue', init: [{ v: 1 }, { v: 9 }] };
  const { findings, evacuation } = check(chain([{ kind: 'source', emit: 'v in [0..3]' }, queue, { kind: 'sink' }]));
  expect(findings.filter(({ verdict }) => verdict !== 'good')).toEqual([]);
  expect(evacuation).toMatchObject({ initial: 2, delivered: evacuation.injected + 2, conserved: true });
  expect(check(example('two-paths')).evacuation.outcome).toBe('evacuated');
});

test('a broadcast, or a design without handshakes, is not called faulty', () => {
  const nodes = { s: { kind: 'source' }, f: { kind: 'fork' }, a: { kind: 'sink' }, b: { kind: 'sink' } };
  const broadcast = modelOf(moduleOf('main', nodes, ['s.o > f.i', 'f.o0 > a.i', 'f.o1 > b.i']));
  const flood = (model) => check(model).findings.at(-1);
  expect(flood(broadcast)).toMatchObject({ verdict: 'unknown', text: expect.stringContaining('f copies packets') });
  expect(flood(example('clocked-filter'))).toMatchObject({
    verdict: 'unknown',
    text: expect.stringContaining('register'),
  });
});
