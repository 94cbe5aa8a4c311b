import { expect, test } from 'vitest';
import { Tally } from '../sim/statistics/tally';
import { elasticise, relayStations } from '../edit/elasticise';
import { applyReworks } from '../edit/rework';
import { Simulation } from '../sim/simulation';
import { seeds } from '../testing/dice';
import { markedGraphs } from '../testing/markedGraphs';
import { chain, designOf, traceOf } from '../testing/models';
import { Budget } from '../analysis/budget';
import { wordOf } from './markedGraph/firing';
import { loadOptimiser } from './optimisation/program';
import { analyseRetiming } from './retiming';
import { analyseSchedule } from './schedule';
import { compareFlows } from './streams';
import { analyseThroughput } from './throughput';

const optimise = await loadOptimiser();
const verdictOf = (a, b) => compareFlows(a, b, new Budget(), { packets: 40 }).verdict;
const live = (count, options) =>
  [...markedGraphs(seeds(count), options)].filter(
    ({ design }) => analyseThroughput(design, new Budget()).rate.tokens > 0,
  );

function bitAt(word, cycle) {
  const [prefix, repeated] = word.split(/[()]/);
  return Number(prefix[cycle] ?? repeated[(cycle - prefix.length) % repeated.length]);
}

test('a static schedule keeps the streams, never stalls, and fires each node on its word', () => {
  let fractional = 0;
  for (const { seed, model, design } of live(40, { data: true })) {
    const schedule = analyseSchedule(model, {}, new Budget());
    const fixed = applyReworks(model, schedule.reworks);
    const built = designOf(fixed);
    expect(fixed.modules[0].nodes.filter(({ kind }) => kind === 'queue')).toEqual([]);
    expect(verdictOf(design, built), `seed ${seed}`).toBe('same');
    expect(
      verdictOf(
        design,
        designOf(
          built.network.nodes.some(({ primitive }) => primitive.kind === 'register') ? elasticise(fixed) : fixed,
        ),
      ),
      `seed ${seed}`,
    ).toBe('same');
    const tally = new Tally(built);
    const { simulation } = tally;
    const watched = schedule.words
      .map(({ path }) => built.network.nodes.find((node) => node.path === path))
      .map(({ inputs, outputs }) => inputs[0] ?? outputs[0]);
    for (let cycle = 0; cycle < 60; cycle++, tally.run(1))
      expect(watched.map((channel) => Number(simulation.state(channel) === 3)).join(), `seed ${seed}`).toBe(
        schedule.words.map(({ word }) => bitAt(word, cycle)).join(),
      );
    expect(Object.values(tally.report().channels).filter(({ stalls }) => stalls > 0)).toEqual([]);
    const repeated = schedule.words[0].word.split(/[()]/)[1];
    expect(repeated.replaceAll('0', '').length / repeated.length).toBe(schedule.rate.tokens / schedule.rate.cycles);
    fractional += schedule.fractional.length;
  }
  expect(fractional).toBeGreaterThan(20);
});

test('words are as short as can be', () => {
  const word = (bits, from) =>
    wordOf(
      [...bits].map((bit) => bit === '1'),
      from,
    );
  expect([word('0010101', 3), word('111', 1), word('100', 1)]).toEqual(['0(01)', '(1)', '1(0)']);
});

test('each retiming keeps the streams and runs at its rate, and together they are a trade-off', () => {
  let improved = 0;
  for (const { seed, model, design } of live(20, { data: true, blocks: 4 })) {
    const { options, best, drawn, exact } = analyseRetiming(model, {}, optimise, new Budget());
    expect(exact).toBe(true);
    options.forEach(({ reworks, rate, cycleTime }, k) => {
      const built = designOf(applyReworks(model, reworks));
      expect(verdictOf(design, built), `seed ${seed}`).toBe('same');
      const simulation = new Simulation(built);
      simulation.run(3000);
      expect(Object.values(simulation.received())[0] / 3000, `seed ${seed}`).toBeCloseTo(
        rate.tokens / rate.cycles,
        1.8,
      );
      if (k === 0) return;
      expect(cycleTime).toBeLessThan(options[k - 1].cycleTime);
      expect(rate.tokens / rate.cycles, `seed ${seed}`).toBeLessThan(
        options[k - 1].rate.tokens / options[k - 1].rate.cycles,
      );
    });
    expect(options.at(-1).cycleTime).toBe(Math.max(...model.modules[0].nodes.map(({ logicDelay = 0 }) => logicDelay)));
    improved += Number(best.effective < drawn.effective);
  }
  expect(improved).toBeGreaterThan(4);
});

const counting = (middle, sink = {}) =>
  chain([{ kind: 'source', emit: [1, 2, 3, 4].map((v) => ({ v })) }, middle, { kind: 'sink', ...sink }]);

test('relay stations add latency and keep the stream', () => {
  const model = counting({ kind: 'queue' }, { mode: 'fair' });
  const longer = designOf(applyReworks(model, [{ into: 'c0', nodes: relayStations(3) }]));
  expect(traceOf(longer, 6).map(({ channels }) => channels.c1.irdy)).toEqual([0, 0, 0, 0, 1, 1]);
  expect(verdictOf(designOf(model), longer)).toBe('same');
});

test('a register loses what is not taken, and its elastic form does not', () => {
  const steady = designOf(counting({ kind: 'register' }));
  const stalled = counting({ kind: 'register' }, { mode: 'pattern', pattern: '110' });
  expect(compareFlows(steady, designOf(stalled), new Budget()).text).toBe(
    'Packet 2 at n2 is v=2 (cycle 2) in the first model, and is v=3 (cycle 3) in the second.',
  );
  expect(verdictOf(steady, designOf(elasticise(stalled)))).toBe('same');
});

test('a stream that ends differs from one that goes on', () => {
  const { verdict, text } = compareFlows(
    designOf(counting({ kind: 'queue' })),
    designOf(counting({ kind: 'queue' }, { mode: 'dead' })),
    new Budget(),
  );
  expect([verdict, text]).toEqual(['different', expect.stringContaining('never comes in the second')]);
});

test('a loop that starts full stops for good, and gets no schedule', () => {
  const nodes = [
    { name: 'a', kind: 'queue', init: 2 },
    { name: 'f', kind: 'function' },
  ];
  const channels = [
    { name: 'x', from: 'a.o', to: 'f.i' },
    { name: 'y', from: 'f.o', to: 'a.i' },
  ];
  const model = { format: 'garland', version: 1, top: 'm', modules: [{ name: 'm', nodes, channels }] };
  expect(() => analyseSchedule(model, {}, new Budget())).toThrow('stops for good');
});
