import { expect, test } from 'vitest';
import { sweepCsv } from '../../export/sweep/csv';
import { sweepSvg } from '../../export/sweep/plot';
import { chain, designOf, modelOf, moduleOf, traceOf } from '../../testing/models';
import { bursts, READ, transactionsIn, withProbe } from '../../testing/transactions';
import { defaultProbes } from './defaultProbes';
import { describeSaturation, saturationOf } from './saturation';
import { Sweeper, tasksOf } from './sweep';

const TIMING = { cycles: 3000, warmup: 300, seed: 5 };
const sweepOf = (model, rest) => ({ designs: [{ name: 'm', model }], probes: ['read'], ...TIMING, ...rest });

function pointsOf(model, rest) {
  const sweep = sweepOf(model, rest);
  const sweeper = new Sweeper(sweep);
  return tasksOf(sweep).map((task) => sweeper.run(task));
}

/** It takes four cycles for each packet, and has room for all that wait. */
const server = withProbe(
  chain([{ kind: 'source' }, { kind: 'queue', size: 4000 }, { kind: 'delay', cycles: 3 }, { kind: 'sink' }]),
  { name: 'read', start: 'c0', end: 'c2' },
);

/** It drops the packets with x = 1. */
const filter = (probe) => {
  const nodes = {
    src: { kind: 'source', emit: [{ x: 0 }, { x: 1 }] },
    q: { kind: 'queue', size: 2 },
    pick: { kind: 'switch', by: 'x', outputs: 2 },
    kept: { kind: 'sink' },
    dropped: { kind: 'sink' },
  };
  const links = ['src.o > q.i', 'q.o > pick.i', 'pick.o0 > kept.i', 'pick.o1 > dropped.i'];
  return withProbe(modelOf(moduleOf('main', nodes, links)), { name: 'read', start: 'c0', end: 'c2', ...probe });
};

test.each([{ rates: [0.1, 0.25] }, { params: { OPEN: [1, 4] } }])(
  'with %o, each point is a plain count of its run',
  (rest) => {
    const sweep = sweepOf(bursts(), rest);
    const sweeper = new Sweeper(sweep);
    for (const task of tasksOf(sweep)) {
      const all = transactionsIn(traceOf(designOf(sweeper.modelOf(task)), 3300, 5), READ);
      const latencies = all.filter(({ end }) => end >= 300).map(({ start, end }) => end - start);
      expect(sweeper.run(task)).toMatchObject({
        series: 'm, read',
        latency: latencies.reduce((a, b) => a + b) / latencies.length,
        packets: latencies.length,
        saturated: false,
        probe: { name: 'read', throughput: latencies.length / 3000, max: Math.max(...latencies) },
      });
    }
  },
);

test('open transactions that keep growing are saturation, without a latency', () => {
  const points = pointsOf(server, { rates: [0.15, 0.4] });
  expect(points[0]).toMatchObject({ saturated: false, latency: expect.any(Number) });
  expect(points[1]).toMatchObject({
    saturated: true,
    latency: null,
    note: 'open transactions keep growing',
    probe: { p99: null },
  });
  expect(describeSaturation(saturationOf(points)[0])).toContain('Saturates between 0.15 and 0.4');
});

test('behind a limit on open transactions, it is the sources that fall behind', () => {
  const [point] = pointsOf(bursts(), { rates: [0.8] });
  expect(point).toMatchObject({ saturated: true, note: 'the sources fall behind' });
  expect(point.accepted).toBeCloseTo(0.31, 1);
});

test('dropped transactions are no saturation', () => {
  const at = (probe) => pointsOf(filter(probe), { rates: [0.3] })[0];
  expect(at({ startWhen: 'x == 0' })).toMatchObject({ saturated: false, latency: 1 });
  expect(at({ key: 'x' })).toMatchObject({
    saturated: false,
    latency: 1,
    note: expect.stringContaining('never closed'),
  });
  expect(at({})).toMatchObject({ saturated: false, latency: null, note: expect.stringContaining('never closed') });
});

test('a probe that fails, or closes nothing, has no latency and says why', () => {
  const at = (changes) => pointsOf(withProbe(bursts(), changes), { rates: [0.2] });
  const failing = at({ check: 'end.addr != 16' });
  expect(failing[0]).toMatchObject({
    failed: true,
    latency: null,
    note: expect.stringContaining('do not meet end.addr != 16'),
  });
  expect(describeSaturation(saturationOf(failing)[0])).toBe('The probe fails at 0.2.');
  expect(sweepSvg(failing, { y: 'latency' })).toContain('probe fails');
  expect(sweepCsv(failing)).toMatch(/,probe,throughput,.*,failed\r\n.*,read,.*,1\r\n$/);
  expect(at({ endWhen: 'addr == 1' })[0]).toMatchObject({
    latency: null,
    saturated: false,
    note: 'no latency, since no transaction closed',
  });
});

test('a deadlock is told from saturation', () => {
  const dead = chain([{ kind: 'source' }, { kind: 'queue' }, { kind: 'sink', mode: 'dead' }]);
  const [point] = pointsOf(withProbe(dead, { name: 'read', start: 'c0', end: 'c1' }), { rates: [0.2] });
  expect(point).toMatchObject({ deadlock: true, saturated: false, latency: null });
});

test('a name without indices takes all copies together', () => {
  const inner = bursts();
  const top = {
    name: 'top',
    nodes: [{ name: 'u', kind: 'instance', module: 'bursts', for: 'k in [1..N]' }],
    channels: [],
  };
  const model = { ...inner, constants: { OPEN: 3, N: 1 }, top: 'top', modules: [top, ...inner.modules] };
  const [one, three, onlyOne, stillOne] = pointsOf(model, { params: { N: [1, 3] }, probes: ['u.read', 'u[1].read'] });
  expect([three, onlyOne, stillOne].map(({ packets }) => packets / one.packets)).toEqual([3, 1, 1]);
  expect(three.latency).toBeCloseTo(one.latency, 9);
  expect(() => pointsOf(model, { rates: [0.1], probes: ['read'] })).toThrow(/m has no probe "read".*u\.read/);
});

test('probes are the default only where packets cannot be timed, and without one the note asks for one', () => {
  const unnamed = { rates: [0.1], probes: undefined };
  expect(defaultProbes(sweepOf(bursts(), unnamed))).toEqual(['read']);
  expect(defaultProbes(sweepOf(server, unnamed))).toBeUndefined();
  expect(pointsOf(bursts(), unnamed)[0]).toMatchObject({ latency: null, note: expect.stringContaining('probe') });
});
