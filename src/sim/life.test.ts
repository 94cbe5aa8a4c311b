import { expect, test } from 'vitest';
import { generate } from '../noc/generate/generate';
import { designOf, modelOf, moduleOf } from '../testing/models';
import { bundleState } from './bundleState';
import { IDLE, READY, STALL, TRANSFER } from './channelState';
import { Simulation } from './simulation';
import { insidesOf, snapshotOf } from './snapshot';

const meshOf = (settings) =>
  new Simulation(designOf(generate({ kind: 'mesh', settings: { width: 2, height: 2, payload: 0, ...settings } })));

test.each([{ link: 'credit' }, { vcs: 2 }, { vcs: 2, flits: 3 }, { link: 'stall-go' }])(
  'a mesh that has sent nothing holds nothing and has no stall, also at its edges: %j',
  (settings) => {
    const { instances } = snapshotOf(meshOf({ ...settings, rate: 0.001 }), '');
    expect(instances.size).toBe(8);
    expect([...instances].filter(([, { held, isStalled }]) => held > 0 || isStalled)).toEqual([]);
  },
);

test('the routers hold exactly the flits that have entered and not left', () => {
  const simulation = meshOf({ vcs: 2, traffic: 'hot-spot', hot: 0, share: 80, rate: 0.9 });
  let inside = 0;
  for (let cycle = 0; cycle < 60; cycle++, simulation.run(1)) {
    const { instances } = snapshotOf(simulation, '');
    const routers = [...instances.keys()].filter((name) => name.startsWith('router'));
    expect(routers.reduce((sum, name) => sum + instances.get(name).held, 0)).toBe(inside);
    for (const name of routers) {
      const { parts } = simulation.design.network.top.parts.get(name.replace('router', 'r'));
      const moves = (node, side) => Number(simulation.moves(simulation.design.network.nodes[parts.get(node)][side][0]));
      inside += moves('src', 'outputs') - moves('snk', 'inputs');
    }
  }
  expect(inside).toBeGreaterThan(10);
  const credits = [...snapshotOf(simulation, '').channels.values()].map(({ credit }) => credit);
  expect(credits).toContain('lacking');
});

test('in a model of tokens alone, tokens are the traffic', () => {
  const inner = moduleOf(
    'inner',
    { src: { kind: 'source' }, q: { kind: 'queue', size: 3 }, snk: { kind: 'sink', mode: 'dead' } },
    ['src.o > q.i', 'q.o > snk.i'],
  );
  const top = moduleOf('main', { box: { kind: 'instance', module: 'inner' } }, []);
  const simulation = new Simulation(designOf(modelOf(top, inner)));
  expect(snapshotOf(simulation, '').instances.get('box')).toEqual({ held: 0, capacity: 3, isStalled: false });
  simulation.run(2);
  expect(snapshotOf(simulation, '').instances.get('box')).toEqual({ held: 2, capacity: 3, isStalled: true });
  const insides = insidesOf(simulation, '', ['box', 'gone']);
  expect([...insides.keys()]).toEqual(['box']);
  expect(insides.get('box').queues.get('q').count).toBe(2);
});

test('a bundle has the state of its packets, and stalls for want of a credit', () => {
  const spare = { state: STALL, credit: 'spare' };
  const lacking = { state: READY, credit: 'lacking' };
  expect(bundleState([{ state: IDLE }, spare])).toEqual({ state: IDLE, leader: 0 });
  expect(bundleState([{ state: TRANSFER }, spare, lacking])).toEqual({ state: TRANSFER, leader: 0 });
  expect(bundleState([{ state: READY }, spare, lacking])).toEqual({ state: STALL, leader: 2 });
  expect(bundleState([spare])).toEqual({ state: STALL, leader: 0 });
  expect(bundleState([undefined])).toBeUndefined();
});
