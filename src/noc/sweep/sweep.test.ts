import { describe, expect, test } from 'vitest';
import { Tally } from '../../sim/statistics/tally';
import { sweepCsv } from '../../export/sweep/csv';
import { sweepSvg } from '../../export/sweep/plot';
import { fromRoot } from '../../testing/cli';
import { chain, designOf, loadModel } from '../../testing/models';
import { generate } from '../generate/generate';
import { predictor } from '../priority';
import { LoadTest } from './measure';
import { narrowSaturation, saturationOf } from './saturation';
import { parseValues, Sweeper, tasksOf } from './sweep';

const timing = (cycles, seed = 1) => ({ cycles, warmup: cycles / 10, seed });
const server = (cycles, source = {}) =>
  chain([{ kind: 'source', ...source }, { kind: 'delay', cycles: cycles - 1 }, { kind: 'sink' }]);
const example = (name) => loadModel(fromRoot(`examples/${name}.xmas.json`));

test('latency includes the wait at the source, and its interval covers the exact value 19 times in 20', () => {
  // A Geo/D/1 queue, by the Pollaczek-Khinchine formula.
  const [load, service] = [0.2, 4];
  const exact = (load * service * (service - 1)) / 2 / (1 - load * service) + service - 1;
  const bench = new LoadTest(server(service));
  const points = Array.from({ length: 200 }, (_, seed) => bench.measure(load, timing(40_000, seed)));
  const covered = points.filter(({ latency, margin }) => Math.abs(latency - exact) <= margin).length;
  expect(covered).toBeGreaterThan(175);
  expect(covered).toBeLessThan(199);
  expect(points.filter(({ saturated }) => saturated)).toEqual([]);
});

test('the default 8×8 mesh has the known curve', () => {
  const bench = new LoadTest(generate({ kind: 'mesh', settings: { width: 8, height: 8 } }));
  const [idle, light, busy, over] = [0.01, 0.2, 0.34, 0.39].map((load) => bench.measure(load, timing(5000)));
  expect(idle.latency).toBeGreaterThan(6);
  expect(idle.latency).toBeLessThan(6.6);
  expect(light.accepted).toBeCloseTo(0.2, 2);
  expect([idle, light, busy, over].map(({ saturated, deadlock }) => [saturated, deadlock].join())).toEqual([
    ...Array(3).fill('false,false'),
    'true,false',
  ]);
  expect(over.accepted).toBeCloseTo(0.36, 1.7);
});

test('the model of a point replays its very run, in which stamps give the same latency', () => {
  const sweep = {
    designs: [{ name: 'm', model: generate({ kind: 'ring', settings: { nodes: 4 } }) }],
    rates: [0.2],
    params: { depth: [8] },
    ...timing(4000, 7),
  };
  const [[task], sweeper] = [tasksOf(sweep), new Sweeper(sweep)];
  const [point, model] = [sweeper.run(task), sweeper.modelOf(task)];
  const tally = new Tally(designOf(model), model.scenario);
  tally.run(sweep.warmup);
  tally.begin();
  tally.run(sweep.cycles);
  const { channels, latency } = tally.report();
  expect([0, 1, 2, 3].reduce((sum, n) => sum + channels[`r${n}.eject`].transfers, 0)).toBe(point.packets);
  expect(point.latency).toBeCloseTo(latency.all.mean, 1.7);
});

test('loads count flits, and latency runs to the tail', () => {
  const point = new LoadTest(
    generate({ kind: 'mesh', settings: { width: 2, height: 1, flits: 5, traffic: 'bit-complement' } }),
  ).measure(0.01, timing(2e6));
  expect(point.accepted).toBeCloseTo(0.01, 3);
  expect(point.latency).toBeCloseTo(2 + 4, 1);
});

describe('saturation and deadlock', () => {
  const ring = (vcs) =>
    new LoadTest(generate({ kind: 'ring', settings: { nodes: 6, routing: 'clockwise', depth: 2, vcs } })).measure(
      0.9,
      timing(2000),
    );

  test('are told apart on a ring with and without its dateline', () => {
    expect(ring(1)).toMatchObject({ deadlock: true, saturated: false, latency: null });
    expect(ring(2)).toMatchObject({ deadlock: false, saturated: true });
  });

  test('a very slow server is no deadlock', () => {
    expect(new LoadTest(server(10_000)).measure(0.5, timing(1000)).deadlock).toBe(false);
  });

  test('a queue that never fills does not hide saturation', () => {
    const model = chain([
      { kind: 'source' },
      { kind: 'queue', size: 100_000 },
      { kind: 'delay', cycles: 1 },
      { kind: 'sink' },
    ]);
    expect(new LoadTest(model).measure(0.6, timing(5000)).saturated).toBe(true);
  });

  test('long bursts below capacity are no saturation', () => {
    const bench = new LoadTest(server(2, { burst: 50 }));
    const points = Array.from({ length: 30 }, (_, seed) => bench.measure(0.3, timing(10_000, seed)));
    expect(points.filter(({ saturated }) => saturated)).toEqual([]);
  });

  test('bisection finds the capacity of a server', async () => {
    const sweep = { designs: [{ name: 's', model: server(4) }], rates: [0.1, 0.5], ...timing(100_000) };
    const [tasks, sweeper] = [tasksOf(sweep), new Sweeper(sweep)];
    const run = async (some) => some.map((task) => sweeper.run(task));
    expect(saturationOf(await narrowSaturation(tasks, await run(tasks), run))).toMatchObject([
      { stable: expect.closeTo(0.25, 1.5), saturated: expect.closeTo(0.25, 1.5) },
    ]);
  });
});

test('a parameter is swept under the sources as they are drawn', () => {
  const sweep = {
    designs: [
      { name: 'q', model: chain([{ kind: 'source' }, { kind: 'queue', size: 'k' }, { kind: 'sink' }], { k: 1 }) },
    ],
    params: { k: [1, 2] },
    ...timing(1000),
  };
  expect(tasksOf(sweep).map((task) => new Sweeper(sweep).run(task))).toMatchObject([
    { accepted: 0.5, latency: 2 },
    { accepted: 1, latency: 1 },
  ]);
});

describe('the analytical model', () => {
  test('gives the waits of the basic case, and simulation agrees within 2%', () => {
    const predict = predictor(designOf(example('priority')));
    expect([predict(0.1), predict(0.2), predict(0.25)]).toEqual([
      expect.closeTo(1 + (0.25 + 0.75) / 2),
      expect.closeTo(1 + (2 / 3 + 16 / 3) / 2),
      null,
    ]);
    const bench = new LoadTest(example('priority'));
    for (const load of [0.05, 0.1, 0.15, 0.2])
      expect(Math.abs(predict(load) / bench.measure(load, timing(2e6)).latency - 1)).toBeLessThan(0.02);
  });

  test('says what it does not cover', () => {
    expect(() => predictor(designOf(generate({ kind: 'crossbar' })))).toThrow('is no plain priority merge');
  });
});

test('ranges end exactly, and nonsense is refused', () => {
  expect(parseValues('0.01, 0.1:0.3:0.1')).toEqual([0.01, 0.1, 0.2, 0.3]);
  for (const text of ['', 'a', '1:0', '0:1:0', '0:1:1e-9']) expect(() => parseValues(text)).toThrow();
});

test('a name stays text in the plot and the table', () => {
  const points = [{ index: 0, series: '=<b>', set: {}, ...new LoadTest(server(2)).measure(0.1, timing(100)) }];
  expect(sweepSvg(points, { y: 'latency' })).not.toMatch(/<b>|NaN|Infinity/);
  expect(sweepCsv(points)).toContain(`"'=<b>",0.1,`);
});

test('a load at which packets never leave is not stable', () => {
  const nodes = [
    { name: 'a', kind: 'source', emit: [{ t: 0 }] },
    { name: 'b', kind: 'source', emit: [{ t: 1 }] },
    { name: 'm', kind: 'merge', hold: 't == 0' },
    { name: 'q', kind: 'queue' },
    { name: 'k', kind: 'sink' },
  ];
  const channels = ['a.o m.i0', 'b.o m.i1', 'm.o q.i', 'q.o k.i'].map((ends, k) => ({
    name: `c${k}`,
    from: ends.split(' ')[0],
    to: ends.split(' ')[1],
  }));
  const point = new LoadTest({ ...server(2), top: 'm', modules: [{ name: 'm', nodes, channels }] }).measure(
    0.4,
    timing(1000),
  );
  expect(saturationOf([{ ...point, series: '' }])).toMatchObject([{ stable: null, saturated: null, stuck: 0.4 }]);
});
