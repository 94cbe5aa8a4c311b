import { expect, test } from 'vitest';
import { Simulation } from '../../sim/simulation';
import { chain, designOf } from '../../testing/models';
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
const check = (model) => checkRouting(model, {}, 1, 300);

test('an edited switch that delivers to the wrong node is found', () => {
  const { routes } = check(
    edited(mesh(), ({ name }, module) => name === 'route_w' && module.name === 'router_ws' && { when: ['false'] }),
  );
  expect(routes.faults.map(({ message }) => message)).toEqual([
    'From r0_0.src, x=1 y=1 reaches r1_0.eject, whose assertion it breaks.',
  ]);
});

test('a packet that nobody takes goes round in circles', () => {
  const ring = generate({ kind: 'ring', settings: { nodes: 3, vcs: 1, routing: 'clockwise' } });
  const { routes } = check(edited(ring, ({ kind }) => kind === 'source' && { emit: 'dst in [0..3]' }));
  expect(routes).toMatchObject({ routes: 12, failed: 3 });
  expect(routes.faults[0].message).toContain('dst=3 goes round in circles');
});

test('the packets of a cycle, put into its queues, never move', () => {
  const model = mesh({ routing: 'xy-yx', payload: 0, depth: 1 });
  const { cycle } = check(model).routes;
  expect(cycle).toHaveLength(4);
  const filled = edited(model, ({ name, kind }, module) => {
    const instance = model.modules[0].nodes.find((node) => node.module === module.name);
    const step = cycle.find(({ queue }) => queue === `${instance?.name}.${name}`);
    return kind === 'source' ? { mode: 'dead' } : step && { init: [step.packet] };
  });
  const simulation = new Simulation(designOf(filled));
  simulation.run(50);
  expect(Object.values(simulation.received())).toEqual([0, 0, 0, 0]);
});

test('wormholes through merges that do not hold arrive mixed', () => {
  const model = edited(
    mesh({ flits: 3 }),
    ({ name }, module) => name === 'grant_l' && module.name === 'router_ws' && { hold: '' },
  );
  expect(check(model).evacuation).toMatchObject({
    outcome: 'corrupted',
    text: expect.stringContaining('mixed at r1_0.snk'),
  });
});

test('routing on a wide field is unknown, and evacuation is still checked', () => {
  const model = chain([{ kind: 'source', emit: 'addr in [0..2^32-1]' }, { kind: 'queue' }, { kind: 'sink' }]);
  model.modules[0].channels[1].assert = [{ carries: 'addr >= 0' }];
  expect(check(model).findings.map(({ verdict }) => verdict)).toEqual(['unknown', 'good']);
});
