import { expect, test } from 'vitest';
import { dice, seeds } from '../testing/dice';
import { chain, traceOf } from '../testing/models';
import { runnableNet } from '../testing/randomNets';
import { answer, asserting, engineOf, goTo, stalls, transfers } from '../testing/scenarios';

const END = 1200;

test.each(seeds(15))('searches on net %i find what its trace shows', (seed) => {
  const d = dice(seed);
  const { model, design } = runnableNet(seed, { random: true });
  const trace = traceOf(design, END + 1);
  const engine = goTo(engineOf(model), 7);
  const queues = model.modules[0].nodes.filter(({ kind }) => kind === 'queue');
  const live = model.modules[0].channels.filter((_, k) => !design.types[k].empty);
  for (let round = 0; round < 25; round++) {
    const [channel, queue, n, from] = [
      d.pick(live).name,
      d.pick(queues),
      d.int(0, 4),
      d.pick([0, 1, 5, d.int(0, END)]),
    ];
    const at = (cycle) => trace[cycle]?.channels[channel] ?? {};
    const full = (cycle) => trace[cycle]?.queues[queue.name] === queue.size;
    const [event, holds] = d.pick([
      [{ kind: 'transfer', channel }, (c) => transfers(at(c))],
      [
        { kind: 'transfer', channel, matching: `v > ${n} && c in {red}` },
        (c) => transfers(at(c)) && at(c).data.v > n && at(c).data.c === 'red',
      ],
      [
        { kind: 'stall', channel, longerThan: n },
        (c) => [...Array(n + 1).keys()].every((k) => stalls(at(c - k))) && !stalls(at(c - n - 1)),
      ],
      [{ kind: 'change', channel }, (c) => c > 0 && (at(c).irdy !== at(c - 1).irdy || at(c).trdy !== at(c - 1).trdy)],
      ...(queue ? [[{ kind: 'full', queue: queue.name }, (c) => full(c) && !full(c - 1)]] : []),
    ]);
    const hits = [...trace.keys()].filter(holds);
    const found = ({ outcome, cycle }) =>
      ['none', 'never', 'lasting'].includes(outcome) ? undefined : (cycle ?? outcome);
    const what = JSON.stringify({ event, from });
    expect(found(answer(() => engine.runUntil({ from, until: event, end: END }))), what).toBe(
      hits.find((c) => c > from),
    );
    expect(found(answer(() => engine.findEvent({ from, event, direction: 'previous' }))), what).toBe(
      hits.findLast((c) => c < from),
    );
  }
  expect(engine.advance(8).cycle).toBe(8);
});

test('a standstill that is proved on a random net lasts, and most are proved', () => {
  let [proved, missed] = [0, 0];
  for (const seed of seeds(40)) {
    const { model, design } = runnableNet(seed, { random: true, size: 8 });
    const moving = traceOf(design, 1000).findLastIndex(({ channels }) => Object.values(channels).some(transfers));
    const engine = engineOf(model);
    const { outcome, cycle } = answer(() =>
      engine.runUntil({ from: 0, until: { kind: 'standstill', patience: 300 }, end: 999 }),
    );
    if (outcome === 'found') expect(cycle, `net ${seed}`).toBe(moving + 1);
    if (outcome === 'found') proved++;
    else if (moving < 500) missed++;
  }
  expect(proved).toBeGreaterThan(5 * missed + 3);
});

const standstill = (model, patience?) => {
  const engine = engineOf(model);
  return answer(() => engine.runUntil({ from: 0, until: { kind: 'standstill', patience }, end: 50_000 }));
};
const clogged = chain([{ kind: 'source' }, { kind: 'queue', size: 3 }, { kind: 'sink', mode: 'dead' }]);

test('a long pause is not taken for a standstill', () => {
  expect(standstill(clogged)).toEqual({ outcome: 'found', cycle: 3 });
  const paused = chain([{ kind: 'source' }, { kind: 'delay', cycles: 5000 }, { kind: 'sink' }]);
  expect(standstill(paused, 1000)).toEqual({ outcome: 'quiet', cycle: 0 });
  expect(standstill(paused)).toEqual({ outcome: 'none', cycle: 50_000 });
  expect(standstill(chain([{ kind: 'source', mode: 'unfair', rate: 1e-12 }, { kind: 'sink' }])).outcome).toBe('quiet');
});

test('a forcing that is still to come keeps a standstill from being proved', () => {
  const scenario = { forced: [{ cycle: 700, node: 'n2', oracle: true }] };
  expect(standstill({ ...clogged, scenario })).toEqual({ outcome: 'found', cycle: 702 });
});

test('a search ends by itself where it can prove that nothing will come', () => {
  const engine = engineOf(clogged);
  for (const until of [
    { kind: 'transfer', channel: 'c1' },
    { kind: 'change', channel: 'c0' },
  ])
    expect(answer(() => engine.runUntil({ from: 10, until })).outcome).toBe('never');
  const until = { kind: 'stall', channel: 'c0', longerThan: 5000 };
  expect(answer(() => engine.runUntil({ from: 10, until }))).toEqual({ outcome: 'found', cycle: 5003 });
});

test.each([
  [{ kind: 'full', queue: 'n1' }, 3],
  [{ kind: 'stall', channel: 'c0', longerThan: 0 }, 3],
  [{ kind: 'stall', channel: 'c0', longerThan: 2 }, 5],
])('%j, if it has begun and never ends, is said to last', (until, cycle) => {
  const engine = engineOf(clogged);
  for (const from of [cycle, 10, 3000])
    expect(answer(() => engine.runUntil({ from, until }))).toEqual({ outcome: 'lasting', cycle });
  expect(answer(() => engine.runUntil({ from: cycle - 1, until }))).toEqual({ outcome: 'found', cycle });
});

test('a queue that is full from reset on lasts, and one that stays empty never fills', () => {
  const outcomeWith = (init) => {
    const ends = { mode: 'dead' };
    const engine = engineOf(
      chain([
        { kind: 'source', ...ends },
        { kind: 'queue', size: 2, init },
        { kind: 'sink', ...ends },
      ]),
    );
    return answer(() => engine.runUntil({ from: 0, until: { kind: 'full', queue: 'n1' } }));
  };
  expect(outcomeWith(2)).toEqual({ outcome: 'lasting', cycle: 0 });
  expect(outcomeWith(0).outcome).toBe('never');
});

test('running until stops for an assertion, and looking for an event does not', () => {
  const engine = engineOf(asserting(clogged, { c1: [{ maxWait: 0 }] }));
  const until = { kind: 'full', queue: 'n1' };
  expect(answer(() => engine.runUntil({ from: 0, until }))).toEqual({ outcome: 'assertion', cycle: 1 });
  expect(answer(() => engine.runUntil({ from: 1, until }))).toEqual({ outcome: 'found', cycle: 3 });
  expect(answer(() => engine.findEvent({ from: 0, event: until, direction: 'next' }))).toEqual({
    outcome: 'found',
    cycle: 3,
  });
});

test.each([
  [{ kind: 'transfer', channel: 'c0', matching: 'v > 1 && dts == 2' }, 'Did you mean "dst"?', { start: 9, end: 12 }],
  [{ kind: 'transfer', channel: 'c0', matching: "dst == 'req'" }, 'Expected an integer', { start: 7, end: 12 }],
  [{ kind: 'transfer', channel: 'c7' }, 'There is no channel "c7".', undefined],
  [{ kind: 'full', queue: 'n0' }, 'There is no queue "n0".', undefined],
  [{ kind: 'stall', channel: 'c0', longerThan: -1 }, 'whole number', undefined],
])('the condition %j is invalid', (until, message, span) => {
  const engine = engineOf(chain([{ kind: 'source', emit: 'dst < 4 && v < 4' }, { kind: 'sink' }]));
  expect(answer(() => engine.runUntil({ from: 0, until }))).toEqual({
    outcome: 'invalid',
    message: expect.stringContaining(message),
    span,
  });
});
