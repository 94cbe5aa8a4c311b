import { expect, test } from 'vitest';
import { writeSequenceSvg } from '../../export/sequence/chart';
import { Simulation } from '../../sim/simulation';
import { Timeline } from '../../sim/timeline';
import { conformanceFile, designOf, loadModel, modelOf, moduleOf, traceOf } from '../../testing/models';
import { atOnce } from '../../drawing/steps';
import { recordSequence } from './record';
import { MAX_MESSAGES } from './sequence';

const caseOf = (name) => loadModel(conformanceFile(`v2/${name}.xmas.json`));
const chart = (design, request) =>
  atOnce(recordSequence(new Timeline(new Simulation(design)), { from: 0, ...request }));
const transfers = (trace, channel) =>
  trace.flatMap(({ cycle, channels: { [channel]: own } }) => (own.irdy && own.trdy ? { cycle, packet: own.data } : []));

test('the arrivals and the states of a protocol are those of its trace', () => {
  const design = designOf(caseOf('coherence-scripted'), { N: 3 });
  const trace = traceOf(design, 61);
  const { participants, messages, states } = chart(design, { to: 60 });
  expect(participants).toEqual(['cache[0]', 'cache[1]', 'cache[2]', 'home']);
  const arrivals = messages.flatMap((message) => message.arrivals.map((arrival) => ({ ...arrival, message })));
  const inputs = [0, 1, 2].map((k) => [`fwd[${k}]`, `data[${k}]`]).concat([['at_home']]);
  inputs.forEach((channels, receiver) => {
    const byCycle = (a, b) => a.cycle - b.cycle;
    const expected = channels.flatMap((channel) => transfers(trace.slice(0, 60), channel)).sort(byCycle);
    expect(expected.length).toBeGreaterThan(3);
    expect(arrivals.filter((arrival) => arrival.receiver === receiver).sort(byCycle)).toMatchObject(expected);
  });
  for (const { message, packet } of arrivals) {
    expect(message.packet).toEqual(packet);
    if (message.name === 'req') expect(message.sender).toBe(packet.src);
  }
  const changes = trace.slice(1, 60).flatMap(({ cycle, machines }) => {
    const { state } = machines['cache[1]'];
    return state === trace[cycle - 1].machines['cache[1]'].state ? [] : { cycle, state };
  });
  expect(states.filter(({ participant }) => participant === 1)).toMatchObject([{ state: 'I' }, ...changes]);
  expect(states.find(({ rule }) => rule)).toMatchObject({ state: 'IM', rule: 'store' });
});

test('a message goes through machines that are not chosen, and arrives once for each beat', () => {
  const { messages } = chart(designOf(caseOf('bursts')), { participants: ['cpu', 'snk'], to: 40 });
  for (const { packet, arrivals } of messages.slice(0, 5)) {
    expect(arrivals.map((arrival) => arrival.packet.addr)).toEqual(Array(packet.len + 1).fill(packet.addr));
  }
});

const forked = modelOf(
  moduleOf(
    'main',
    {
      '<a>': { kind: 'source', emit: [{ v: 0 }, { v: 1 }, { v: 2 }, { v: 3 }] },
      f: { kind: 'fork', mode: 'eager' },
      q: { kind: 'queue', size: 3, init: [{ v: 9 }] },
      b: { kind: 'sink' },
      c: { kind: 'sink', mode: 'pattern', pattern: '1100000000' },
    },
    ['<a>.o > f.i', 'f.o0 > b.i', 'f.o1 > q.i', 'q.o > c.i'],
  ),
);

test('a fork gives two arrivals, an initial packet is no message, and what has not arrived says where it is', () => {
  const { messages } = chart(designOf(forked), { to: 8 });
  const stories = messages.map(({ packet, arrivals, waitsIn }) => [
    packet.v,
    arrivals.map(({ receiver }) => receiver),
    waitsIn,
  ]);
  expect(stories).toEqual([
    [0, [1, 2], []],
    [1, [1], ['q']],
    [2, [1], ['q']],
    [3, [1], ['q']],
    [0, [1], []],
  ]);
});

test('an offer that is not taken says so, from the cycle in which it began', () => {
  const nodes = { a: { kind: 'source' }, q: { kind: 'queue' }, b: { kind: 'sink', mode: 'dead' } };
  const { messages } = chart(designOf(modelOf(moduleOf('main', nodes, ['a.o > q.i', 'q.o > b.i']))), { to: 9 });
  expect(messages).toMatchObject([{ waitsIn: ['q'] }, { waitsIn: ['q'] }, { sent: 2, waitsIn: [], waitsOn: 'c0' }]);
});

test('a later range has the messages that were sent before it and arrive in it', () => {
  const design = designOf(caseOf('coherence-scripted'));
  const arrivalsSince = (from, { messages }) =>
    messages.flatMap(({ sent, arrivals }) =>
      arrivals.filter(({ cycle }) => cycle >= from).map(({ cycle }) => [sent, cycle]),
    );
  const part = chart(design, { from: 21, to: 60 });
  expect(part.messages.some(({ sent }) => sent < 21)).toBe(true);
  expect(arrivalsSince(0, part)).toEqual(arrivalsSince(21, chart(design, { to: 60 })));
});

test('a long chart is cut off, and says so', () => {
  const { messages, to, isCutOff } = chart(designOf(caseOf('bursts')), { to: 1_000_000 });
  expect([isCutOff, to < 10_000, messages.length < MAX_MESSAGES + 20]).toEqual([true, true, true]);
});

test('participants go by name', () => {
  const design = designOf(caseOf('coherence-scripted'));
  expect(chart(design, { participants: ['home', 'cache'], to: 1 }).participants).toEqual([
    'home',
    'cache[0]',
    'cache[1]',
  ]);
  expect(() => chart(design, { participants: ['cahce'], to: 1 })).toThrow('Did you mean "cache"?');
});

test('the figure keeps names as text', () => {
  const svg = writeSequenceSvg(chart(designOf(forked), { to: 8 }));
  expect(svg).toContain('&lt;a&gt;');
  expect(svg).toContain('still in q');
});
