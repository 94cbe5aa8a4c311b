import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generate } from '../noc/generate/generate';
import { LoadTest } from '../noc/sweep/measure';
import { Sweeper, tasksOf } from '../noc/sweep/sweep';
import { fromRoot } from '../testing/cli';
import { chain, designOf, modelOf, moduleOf } from '../testing/models';
import { Tally } from './statistics/tally';

function latencyOf(model, from, to) {
  const tally = new Tally(designOf(model), model.scenario);
  tally.run(from);
  tally.begin();
  tally.run(to - from);
  return tally.report().latency;
}

const WORM = ['head', 'body', 'tail'].map((flit) => ({ flit }));

test('a wormhole is one packet, timed to its tail', () => {
  const trace = readFileSync(fromRoot('src/testing/cases/one-wormhole.csv'), 'utf8');
  const model = generate({ kind: 'mesh', settings: { width: 3, height: 3, flits: 4 }, trace });
  expect(latencyOf(model, 0, 100).all).toMatchObject({ packets: 1, mean: 8 });
});

test.each([
  ['cut by a fork', generate({ kind: 'mesh', settings: { width: 2, height: 2, flits: 4 } })],
  ['sent flit by flit', chain([{ kind: 'source', emit: WORM }, { kind: 'queue' }, { kind: 'sink' }])],
])('statistics and a sweep agree on packets that are %s', (_, model) => {
  const sweep = { designs: [{ name: 'm', model }], rates: [0.02], cycles: 200_000, warmup: 0, seed: 3 };
  const [task] = tasksOf(sweep);
  const sweeper = new Sweeper(sweep);
  const point = sweeper.run(task);
  const { all } = latencyOf(sweeper.modelOf(task), 0, sweep.cycles);
  expect(point.accepted).toBeCloseTo(0.02, 2);
  expect(all.packets).toBe(point.packets);
  expect(all.mean / point.latency).toBeCloseTo(1, 1);
});

test('a packet that is sent flit by flit is timed from its head, and not if that came before the range', () => {
  const model = chain([{ kind: 'source', emit: WORM }, { kind: 'queue' }, { kind: 'sink' }]);
  expect(latencyOf(model, 0, 10).all).toMatchObject({ packets: 3, min: 3, max: 3 });
  expect(latencyOf(model, 1, 10).all).toMatchObject({ packets: 2, min: 3, max: 3 });
});

const emit = [{ last: 0 }, { last: 1 }];
const BURSTS = {
  a: { kind: 'source', emit },
  b: { kind: 'source', emit },
  m: { kind: 'merge', hold: 'last == 0' },
  k: { kind: 'sink' },
};
const BURST_LINKS = ['a.o > m.i0', 'b.o > m.i1', 'm.o > k.i'];

test('a hold tells the packets of its own network, and of no other', () => {
  const nodes = { ...BURSTS, c: { kind: 'source', emit }, apart: { kind: 'sink' } };
  const { sinks } = latencyOf(modelOf(moduleOf('main', nodes, [...BURST_LINKS, 'c.o > apart.i'])), 0, 100);
  expect(sinks.k.packets).toBe(50);
  expect(sinks.apart.packets).toBe(100);
});

test('a sweep does not stop a source in the middle of a packet, where it would hold up the others', () => {
  const bench = new LoadTest(modelOf(moduleOf('main', BURSTS, BURST_LINKS)));
  for (let seed = 1; seed <= 10; seed++) {
    const point = bench.measure(0.2, { cycles: 1000, warmup: 100, seed });
    expect(point.stuck).toBeUndefined();
    expect(point.latency).toBeGreaterThan(1);
  }
});
