import { expect, test } from 'vitest';
import { fromRoot } from '../testing/cli';
import { chain, loadModel, modelOf, moduleOf } from '../testing/models';
import { LoadTest } from './sweep/measure';

const TIMING = { cycles: 20_000, warmup: 2000, seed: 1 };

test.each([0.05, 0.2])('a state that goes round a loop does not keep the load %f from having a latency', (load) => {
  const point = new LoadTest(loadModel(fromRoot('src/testing/cases/state-loop.xmas.json'))).measure(load, TIMING);
  expect(point.stuck).toBeUndefined();
  expect(point.latency).toBeCloseTo(1, 2);
});

test('initial packets that leave are no copies, and do not change the latency', () => {
  const model = chain([{ kind: 'source' }, { kind: 'queue', size: 4, init: 3 }, { kind: 'sink' }]);
  expect(new LoadTest(model).measure(0.1, TIMING).latency).toBeCloseTo(1, 2);
});

test('a packet that stays until the next one pushes it out waits for that', () => {
  const nodes = {
    src: { kind: 'source' },
    f: { kind: 'fork', mode: 'eager', apply: ['', 'drop *'] },
    q: { kind: 'queue', size: 3, init: 1 },
    j: { kind: 'join' },
    snk: { kind: 'sink' },
  };
  const links = ['src.o > f.i', 'f.o0 > q.i', 'q.o > j.i0', 'f.o1 > j.i1', 'j.o > snk.i'];
  const { latency } = new LoadTest(modelOf(moduleOf('main', nodes, links))).measure(0.2, TIMING);
  expect(latency).toBeGreaterThan(4.8);
  expect(latency).toBeLessThan(5.2);
});

test('a state loop does not hide a deadlock behind it', () => {
  const model = loadModel(fromRoot('src/testing/cases/state-loop.xmas.json'));
  const [top] = model.modules;
  const nodes = top.nodes.map((node) => (node.name === 'snk' ? { ...node, mode: 'dead' } : node));
  const point = new LoadTest({ ...model, modules: [{ ...top, nodes }] }).measure(0.1, TIMING);
  expect(point).toMatchObject({ deadlock: true, latency: null });
});
