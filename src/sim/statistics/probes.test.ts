import { expect, test } from 'vitest';
import { CheckedRun } from '../../debug/checkedRun';
import { statisticsCsv } from '../../export/statistics';
import { statisticsTables } from '../../export/html/run';
import { chain, designOf, traceOf } from '../../testing/models';
import { bursts, openBefore, READ, transactionsIn, withProbe } from '../../testing/transactions';
import { binsOf } from './histogram';
import { probeWarnings } from './probes';
import { Tally } from './tally';

const sum = (values) => values.reduce((a, b) => a + b, 0);

function counted(design, from, to) {
  const tally = new Tally(design);
  tally.run(from);
  tally.begin();
  tally.run(to - from);
  return tally.report();
}

function byHand(trace, probe, from, to) {
  const all = transactionsIn(trace, probe);
  const closed = all.filter(({ end }) => end >= from && end < to).sort((a, b) => a.end - b.end);
  const latencies = closed.map(({ start, end }) => end - start).sort((a, b) => a - b);
  const [p50, p90, p99] = [50, 90, 99].map((percent) => latencies[Math.ceil((percent * closed.length) / 100) - 1]);
  const levels = Array.from({ length: to - from + 1 }, (_, k) => openBefore(all, from + k));
  const { start, end } = closed.find((each) => each.end - each.start === latencies.at(-1));
  const transfers = trace
    .slice(from, to)
    .filter(({ channels }) => channels[probe.end].irdy && channels[probe.end].trdy).length;
  return {
    count: closed.length,
    opened: all.filter((each) => each.start >= from && each.start < to).length,
    transfers,
    throughput: closed.length / (to - from),
    bandwidth: transfers / (to - from),
    open: { mean: sum(levels.slice(0, -1)) / (to - from), max: Math.max(...levels), now: levels.at(-1) },
    latency: {
      packets: closed.length,
      mean: sum(latencies) / closed.length,
      min: latencies[0],
      p50,
      p90,
      p99,
      max: latencies.at(-1),
    },
    slowest: { start, end },
    histogram: [...new Set(latencies)].map((latency) => [latency, latencies.filter((each) => each === latency).length]),
  };
}

const line = (...middle) =>
  chain([{ kind: 'source', mode: 'fair', rate: 0.5 }, ...middle, { kind: 'sink', mode: 'fair', rate: 0.55 }]);
const ENDS = { name: 'p', start: 'c0', end: 'c1' };

test.each([
  [0, 500],
  [7, 30],
  [1000, 3000],
])('the figures of bursts in cycles %i to %i are those of its trace', (from, to) => {
  const design = designOf(bursts());
  expect(counted(design, from, to).probes).toEqual({
    read: { ...byHand(traceOf(design, to), READ, from, to), failures: 0 },
  });
});

test.each([
  ['a queue', { kind: 'queue', size: 12 }],
  ['a queue that packets flow through at once', { kind: 'queue', size: 3, flow: true }],
])('so are those of %s under random traffic', (_, queue) => {
  const design = designOf(withProbe(line(queue), ENDS));
  expect(counted(design, 100, 2500).probes.p).toMatchObject(byHand(traceOf(design, 2500), ENDS, 100, 2500));
});

test.each([true, false])('cycles that are run again to find a failure count once (going on: %s)', (keepGoing) => {
  const design = designOf(withProbe(bursts(), { within: 12 }));
  const tally = new Tally(design);
  new CheckedRun(tally.simulation, keepGoing).runTo(1500, { tally });
  const statistics = tally.report();
  const { to, probes } = statistics;
  const trace = traceOf(design, to);
  const late = transactionsIn(trace, READ).filter(({ start, end = to - 1 }) => end - start > 12);
  expect(to).toBe(keepGoing ? 1500 : late[0].start + 14);
  expect(probes.read).toEqual({ ...byHand(trace, READ, 0, to), failures: late.length });
  expect(probeWarnings('read', probes.read, statistics)[0]).toContain('The probe read has failed');
});

test('a probe that closes nothing, or falls behind, says so', () => {
  const warningsOf = (changes) => {
    const statistics = counted(designOf(withProbe(bursts(), changes)), 0, 300);
    return probeWarnings('read', statistics.probes.read, statistics).join();
  };
  expect(warningsOf({})).toBe('');
  expect(warningsOf({ endWhen: 'addr == 1' })).toMatch(/has closed no transaction, with \d+ still open/);
  expect(warningsOf({ endWhen: 'last == 1 && id == 1' })).toContain('pile up');
});

test('the CSV file and the design document have the probes', () => {
  const statistics = counted(designOf(bursts()), 0, 500);
  const [head, ...lines] = statisticsCsv(statistics)
    .trim()
    .split('\r\n')
    .map((text) => text.split(','));
  const rows = lines.map((cells) => Object.fromEntries(head.map((column, k) => [column, cells[k]])));
  expect(rows.find(({ kind }) => kind === 'probe')).toMatchObject({
    name: 'read',
    packets: '156',
    min: '2',
    max: '14',
    throughput: '0.312',
  });
  const times = rows.filter(({ kind }) => kind === 'transactions').map(({ packets, cycles }) => packets * cycles);
  expect(sum(times) / 156).toBe(7.5256410256410255);
  const [counts, latencies] = statisticsTables(statistics, 'cycle');
  expect([counts.rows[0].slice(0, 3), latencies.rows[0].slice(0, 3)]).toEqual([
    ['read', '156', '0.312'],
    ['read', '7.53', '2'],
  ]);
});

test('bins have one width, and lose nothing', () => {
  expect(
    binsOf(
      [
        [3, 1],
        [4, 2],
        [10, 5],
      ],
      3,
    ),
  ).toEqual([
    { from: 3, to: 5, count: 3 },
    { from: 6, to: 8, count: 0 },
    { from: 9, to: 10, count: 5 },
  ]);
});
