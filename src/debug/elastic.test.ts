// The debugger on the elastic kinds. Each packet has an id of its own, which tells where it really was.
import { expect, test } from 'vitest';
import { designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { answer, engineOf, goTo, transfers } from '../testing/scenarios';

const CYCLES = 120;
const fair = (rate) => ({ mode: 'fair', rate });
const sender = (thread) => ({
  kind: 'source',
  emit: Array.from({ length: 100 }, (_, k) => ({ thread, id: 2 * k + thread })),
  ...fair(0.6),
});
const model = modelOf(
  moduleOf(
    'main',
    {
      s0: sender(0),
      s1: sender(1),
      first: { kind: 'threads', inputs: 2, mode: 'reduced' },
      wire: { kind: 'link', delay: 3, capacity: 4 },
      extra: { kind: 'source', ...fair(0.7) },
      early: { kind: 'mux', when: ['id % 3 == 0'], lag: 2 },
      table: { kind: 'memory', read: 'word := thread' },
      second: { kind: 'threads' },
      takes: { kind: 'source', emit: 'ready in [0..3]' },
      out: { kind: 'sink', ...fair(0.6) },
      unused: { kind: 'sink' },
    },
    [
      ...['s0.o > first.i0', 's1.o > first.i1', 'second.o > out.i', 'first.o > wire.i', 'wire.o > early.i0'],
      ...['extra.o > early.i1', 'early.o > table.i', 'table.o > second.i0', 'second.room > first.ready'],
      ...['takes.o > second.ready', 'first.room > unused.i'],
    ],
  ),
);
const trace = traceOf(designOf(model), CYCLES).map(({ channels }) => channels);
const deliveries = trace.flatMap(({ c2 }, cycle) => {
  if (!transfers(c2)) return [];
  const { id, thread } = c2.data;
  return [{ id, thread, cycle, born: trace.findIndex((line) => line[`c${thread}`].data?.id === id) }];
});

test('a packet is followed through thread buffers, links, early joins and memories', () => {
  const engine = engineOf(model);
  expect(deliveries.length).toBeGreaterThan(25);
  for (const { id, thread, cycle, born } of deliveries) {
    const { legs, origin } = answer(() => engine.follow({ cycle, channel: 'c2' })).journey;
    expect([origin.node, legs[0].from, legs.at(-1).to, legs.at(-1).end]).toEqual([
      `s${thread}`,
      born,
      cycle,
      'delivered',
    ]);
    for (const { channels, from, to } of legs.filter((leg) => leg.channels.length > 0))
      for (const at of [from, to]) expect(trace[at][channels[0]].data.id).toBe(id);
  }
});

test('latencies are those of the packets, although threads overtake each other', () => {
  const engine = engineOf(model);
  const { latency } = answer(() => engine.statistics({ from: 0, to: CYCLES })).statistics;
  const expected = [0, 1].map((thread) => {
    const times = deliveries.filter((one) => one.thread === thread).map(({ cycle, born }) => cycle - born);
    const mean = times.reduce((sum, time) => sum + time) / times.length;
    return { source: `s${thread}`, sink: 'out', packets: times.length, mean, max: Math.max(...times) };
  });
  expect(latency.pairs).toMatchObject(expected);
});

test('every wait has a reason', async () => {
  const engine = engineOf(model);
  const said = new Set();
  for (let cycle = 0; cycle < 40; cycle++)
    for (const channel of Object.keys(trace[0]))
      for (const { text } of (await goTo(engine, cycle).explain(channel)).links) said.add(text);
  expect([...said].filter((text) => text.includes('unknown'))).toEqual([]);
  expect([...said]).toEqual(
    expect.arrayContaining([
      'second holds only threads that may not go on.',
      'wire has a packet on its way.',
      'first has granted i0 instead of i1.',
    ]),
  );
});
