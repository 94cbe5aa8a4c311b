import { describe, expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { explain } from '../debug/why/explain';
import { Simulation } from '../sim/simulation';
import { verdictOf } from '../testing/analyses';
import { chain, designOf, modelOf, moduleOf, traceOf } from '../testing/models';

const worm = (id, dst) => [
  { flit: 'head', id, dst },
  { flit: 'body', id },
  { flit: 'tail', id },
];
const taken = (trace, channel) =>
  trace
    .map((line) => line.channels[channel])
    .filter(({ irdy, trdy }) => irdy && trdy)
    .map(({ data }) => data);

const merging = (merge, a = { mode: 'fair' }) =>
  modelOf(
    moduleOf(
      'main',
      {
        a: { kind: 'source', emit: worm(0, 0), ...a },
        b: { kind: 'source', emit: worm(1, 1), mode: 'fair' },
        m: { kind: 'merge', ...merge },
        s: { kind: 'sink', mode: 'fair' },
      },
      ['a.o > m.i0', 'b.o > m.i1', 'm.o > s.i'],
    ),
  );

describe('a merge that holds', () => {
  test.each(['round-robin', 'priority'])('never mixes two packets, by %s', (policy) => {
    const ids = (hold) =>
      taken(traceOf(designOf(merging({ policy, hold })), 400), 'c2')
        .map(({ id }) => id)
        .join('');
    const whole = /^(000|111)+(0{0,2}|1{0,2})$/;
    expect(ids("flit != 'tail'")).toMatch(whole);
    expect(ids("flit != 'tail'")).toMatch(/01.*10/);
    expect(ids('')).not.toMatch(whole);
  });

  test('has its condition checked against every input', () => {
    expect(compile(merging({ hold: 'dst == 0' })).problems).toMatchObject([
      { code: 'type-error', place: { node: 'm', property: 'hold' } },
    ]);
  });

  test('says that it keeps the grant for an input that offers nothing', () => {
    const design = designOf(merging({ hold: "flit != 'tail'" }, { mode: 'pattern', pattern: `1${'0'.repeat(99)}` }));
    const simulation = new Simulation(design);
    simulation.run(50);
    const text = JSON.stringify(explain(simulation, design.network.channelsByPath.get('c1')));
    expect(text).toContain('keeps the grant for i0');
  });
});

test.each([
  ['fair', 'free'],
  ['unfair', 'found'],
])('with a %s sender of wormholes, a merge that holds has the verdict %s', (mode, deadlock) => {
  expect(verdictOf(merging({ hold: "flit != 'tail'" }, { mode })).deadlock).toBe(deadlock);
  // Without the hold, a sender that stops in mid-packet is in nobody's way.
  expect(verdictOf(merging({}, { mode })).deadlock).toBe('free');
});

test('a switch sends the flits that follow where their head went', () => {
  const nodes = {
    a: { kind: 'source', mode: 'fair', emit: [...worm(0, 0), ...worm(1, 1), ...worm(2, 1), ...worm(3, 2)] },
    w: { kind: 'switch', when: ['dst == 0', 'dst == 1'], follow: "flit != 'head'" },
    ...Object.fromEntries([0, 1, 2].map((k) => [`s${k}`, { kind: 'sink', mode: 'fair' }])),
  };
  const trace = traceOf(
    designOf(modelOf(moduleOf('main', nodes, ['w.o0 > s0.i', 'w.o1 > s1.i', 'w.o2 > s2.i', 'a.o > w.i']))),
    200,
  );
  expect(['c0', 'c1', 'c2'].map((channel) => taken(trace, channel).slice(0, 6))).toEqual([
    [...worm(0, 0), ...worm(0, 0)],
    [...worm(1, 1), ...worm(2, 1)],
    [...worm(3, 2), ...worm(3, 2)],
  ]);
});

test('a source with a backlog makes up for the cycles that it was stalled', () => {
  const sent = (backlog) => {
    const source = { kind: 'source', mode: 'pattern', pattern: '1110000000', backlog };
    return taken(traceOf(designOf(chain([source, { kind: 'sink', mode: 'pattern', pattern: '0000011111' }])), 10), 'c0')
      .length;
  };
  expect([sent(false), sent(true)]).toEqual([1, 3]);
});

test('bursts keep the rate, and last as long as they should', () => {
  const trace = traceOf(
    designOf(chain([{ kind: 'source', mode: 'fair', rate: 0.2, burst: 8 }, { kind: 'sink' }])),
    40_000,
  );
  const runs = trace
    .map(({ channels }) => channels.c0.irdy)
    .join('')
    .match(/1+/g);
  expect(runs.join('').length / trace.length).toBeCloseTo(0.2, 1.5);
  expect(runs.join('').length / runs.length / (8 / 0.8)).toBeCloseTo(1, 0.7);
});
