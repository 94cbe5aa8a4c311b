import { expect, test } from 'vitest';
import { statisticsCsv } from '../../export/statistics';
import { fromRoot } from '../../testing/cli';
import { dice, seeds } from '../../testing/dice';
import { loadModel, modelOf, moduleOf } from '../../testing/models';
import { runnableNet } from '../../testing/randomNets';
import { referenceTrace } from '../../testing/reference';
import { answer, engineOf, randomForcings, stalls, transfers } from '../../testing/scenarios';

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

function summary(latencies) {
  const sorted = latencies.toSorted((a, b) => a - b);
  const [p50, p90, p99] = [50, 90, 99].map((percent) => sorted[Math.ceil((percent * sorted.length) / 100) - 1]);
  return { packets: sorted.length, mean: mean(sorted), min: sorted[0], p50, p90, p99, max: sorted.at(-1) };
}

test.each(seeds(20))('the statistics of net %i equal those counted from the reference trace', (seed) => {
  const d = dice(seed);
  const net = runnableNet(seed);
  const model = { ...net.model, scenario: { forced: randomForcings(d, net.model, 30, 600) } };
  const [{ nodes, channels }] = model.modules;
  const trace = referenceTrace({ ...net, model }, 640, true);
  const engine = engineOf(model);
  const start = d.pick([0, d.int(1, 40)]);
  // The second range extends the first, and the others start afresh.
  for (const [from, to] of [
    [start, start + 70],
    [start, 640],
    [start, start + 9],
    [300, 500],
  ]) {
    const lines = trace.slice(from, to);
    const { statistics } = answer(() => engine.statistics({ from, to }));
    const count = (name, holds) => lines.filter((line) => holds(line.channels[name])).length;
    for (const { name } of channels) {
      const [moved, stalled, idle] = [count(name, transfers), count(name, stalls), count(name, ({ irdy }) => !irdy)];
      const shares = { utilisation: moved / lines.length, stallShare: stalled / lines.length };
      expect(statistics.channels[name]).toEqual({ transfers: moved, stalls: stalled, idle, ...shares });
    }
    const never = (holds) => channels.map(({ name }) => name).filter((name) => count(name, holds) === 0);
    expect(statistics.coverage).toEqual({ neverTransferred: never(transfers), neverStalled: never(stalls) });

    for (const { name, size } of nodes.filter(({ kind }) => kind === 'queue')) {
      const counts = lines.map(({ queues }) => queues[name]);
      const max = Math.max(...counts);
      const histogram = Array.from({ length: max + 1 }, (_, n) => counts.filter((own) => own === n).length);
      const step = lines.length > 512 ? 4 : 1;
      const parts = Array.from({ length: Math.ceil(counts.length / step) }, (_, k) =>
        counts.slice(k * step, (k + 1) * step),
      );
      const overTime = { step, mean: parts.map(mean), max: parts.map((part) => Math.max(...part)) };
      expect(statistics.queues[name]).toEqual({ capacity: size, mean: mean(counts), max, histogram, overTime });
    }

    const pairs = new Map();
    for (const { name, to: end } of channels.filter((channel) => /^(sink|output)/.test(channel.to))) {
      for (const line of lines.filter((own) => transfers(own.channels[name]))) {
        const [source, born] = line.channels[name].data.stamp.split('@');
        const key = `${source} ${end.split('.')[0]}`;
        if (born >= from) pairs.set(key, [...(pairs.get(key) ?? []), line.cycle - born]);
      }
    }
    const measured = statistics.latency.pairs.map(({ source, sink, ...figures }) => [`${source} ${sink}`, figures]);
    expect(new Map(measured)).toEqual(new Map([...pairs].map(([key, latencies]) => [key, summary(latencies)])));
    expect(statistics.latency.all).toEqual(pairs.size > 0 ? summary([...pairs.values()].flat()) : undefined);
  }
});

test('an instance gets its channels and queues by name, and credits are not timed', () => {
  const engine = engineOf(loadModel(fromRoot('examples/two-agents.xmas.json')));
  const { statistics, channels, queues } = answer(() => engine.statistics({ from: 0, to: 500, instance: 'P' }));
  expect(channels.get('c8')).toEqual(statistics.channels.r_P);
  expect([...queues.keys()].sort()).toEqual(['cq_req', 'cq_rsp', 'iq_req', 'iq_rsp']);
  expect(statistics.latency.pairs.map(({ source, sink }) => `${source} ${sink}`)).toEqual([
    'P.ask P.done',
    'Q.ask Q.done',
  ]);
});

test.each([
  ['plain', 'plain'],
  ['=1+1', `"'=1+1"`],
  ['-2', `"'-2"`],
  [' @SUM(A1)', `"' @SUM(A1)"`],
  ['\t+1', `"'\t+1"`],
  ['a;=b', `"a;'=b"`],
  ['a,"b"\nc', '"a,""b""\nc"'],
])('in CSV the name %j is written as %s', (name, cell) => {
  const module = moduleOf('main', { src: { kind: 'source' }, snk: { kind: 'sink' } }, []);
  const engine = engineOf(modelOf({ ...module, channels: [{ name, from: 'src.o', to: 'snk.i' }] }));
  const csv = statisticsCsv(answer(() => engine.statistics({ from: 0, to: 4 })).statistics);
  expect(csv.split('\r\n')).toEqual([
    '\ufeffkind,name,source,transfers,stalls,idle,utilisation,stallShare,capacity,packets,mean,min,p50,p90,p99,max,cycles,first,last,unit',
    `channel,${cell},,4,0,0,1,0,,,,,,,,,4,0,3,cycle`,
    ...[',', 'snk,', 'snk,src'].map((names) => `latency,${names},,,,,,,4,0,0,0,0,0,0,,0,3,cycle`),
    '',
  ]);
});
