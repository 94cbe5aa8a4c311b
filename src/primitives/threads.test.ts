import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { exportRtl } from '../rtl/export';
import { LIBRARY } from '../library/library';
import { designOf, modelOf, moduleOf, transfersOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, rtlCycles, runTestbench } from '../testing/rtlTools';

const THREADS = [0, 1, 2];
const stream = (thread, scale = 1) => Array.from({ length: 256 }, (_, k) => ({ thread, x: (scale * k) % 256 }));
const own = (packets, thread) => packets.filter((packet) => packet.thread === thread);

/** A buffer `name` with a source for each thread. Its channels from them come first. */
function fed(name, properties, rates, scale) {
  const sources = THREADS.map((t) => [
    `${name}${t}`,
    { kind: 'source', emit: stream(t, scale), mode: 'fair', rate: rates[t] },
  ]);
  return {
    nodes: {
      ...Object.fromEntries(sources),
      [name]: { kind: 'threads', threads: 3, inputs: 3, ...properties },
      [`${name}_room`]: { kind: 'sink' },
    },
    links: [...THREADS.map((t) => `${name}${t}.o > ${name}.i${t}`), `${name}.room > ${name}_room.i`],
  };
}

function bench(properties, { ready = 'ready in [0..7]', rate = 0.7, rates = [0.9, 0.5, 0.3] } = {}) {
  const { nodes, links } = fed('a', properties, rates, 1);
  const ends = { ready: { kind: 'source', emit: ready }, out: { kind: 'sink', mode: 'fair', rate } };
  return modelOf(moduleOf('main', { ...nodes, ...ends }, [...links, 'ready.o > a.ready', 'a.o > out.i']));
}

test.each(['full', 'reduced'])('a %s buffer delivers each thread in order', (mode) => {
  const [{ packets }] = transfersOf(designOf(bench({ mode })), ['c5'], 500);
  for (const thread of THREADS) {
    expect(own(packets, thread).length).toBeGreaterThan(40);
    expect(own(packets, thread)).toEqual(stream(thread).slice(0, own(packets, thread).length));
  }
});

test.each([
  ['full', 6],
  ['reduced', 4],
])('a %s buffer for three threads holds %i packets, and takes one in a cycle', (mode, slots) => {
  const design = designOf(bench({ mode }, { ready: 'ready == 0', rates: [1, 1, 1] }));
  const arrivals = transfersOf(design, ['c0', 'c1', 'c2'], 30).flatMap(({ cycles }) => cycles);
  expect(arrivals.sort()).toEqual([...Array(slots).keys()]);
});

test('only threads whose ready bit is set are sent', () => {
  const [masks, out] = transfersOf(designOf(bench({}, { rate: 1 })), ['c4', 'c5'], 200);
  expect(out.cycles.length).toBeGreaterThan(100);
  out.cycles.forEach((cycle, k) => expect((masks.packets[cycle].ready >> out.packets[k].thread) & 1).toBe(1));
});

test.each(['full', 'reduced'])('a %s barrier lets no thread go until all have arrived', (mode) => {
  const [out, ...arrivals] = transfersOf(designOf(bench({ mode, barrier: true })), ['c5', 'c0', 'c1', 'c2'], 400);
  expect(out.packets.length).toBeGreaterThan(60);
  out.packets.forEach(({ x }, k) => {
    expect(x).toBe(Math.floor(k / 3));
    for (const { cycles } of arrivals) expect(cycles[x]).toBeLessThan(out.cycles[k]);
  });
});

test('packets need a thread, and ready bits a field', () => {
  const first = (model) => compile(model).problems[0].message;
  expect(first(bench({}, { ready: 'mask == 1' }))).toMatch(/no field "ready"/);
  const model = JSON.parse(JSON.stringify(bench({})).replaceAll('"thread":', '"lane":'));
  expect(first(model)).toMatch(/no field "thread"/);
});

rtlTest.each([{ mode: 'full' }, { mode: 'reduced', barrier: true }])(
  'with %j it is the same in the RTL',
  async (properties) => {
    const files = exportRtl(designOf(bench(properties)), { cycles: rtlCycles(150) });
    expect(await lint(files)).toBe('');
    expect(await runTestbench(files, { assertions: true })).toBe('PASS');
  },
);

/** Two buffers, a and b, and a library module. Gives the packets at its outputs. */
function through(module, args, wiring, outputs, readies) {
  const [a, b] = [fed('a', {}, [0.9, 0.2, 0.5], 1), fed('b', {}, [0.2, 0.9, 0.5], 3)];
  const used = wiring.some((link) => link.startsWith('b.')) ? [a, b] : [a];
  const nodes = Object.assign(
    { dut: { kind: 'instance', module, args } },
    ...used.map((part) => part.nodes),
    ...outputs.map((port) => ({ [port]: { kind: 'sink', mode: 'fair', rate: 0.8 } })),
    ...readies.map((port) => ({ [port]: { kind: 'source', emit: 'ready in [0..7]' } })),
  );
  const links = [
    ...outputs.map((port) => `dut.${port} > ${port}.i`),
    ...readies.map((port) => `${port}.o > dut.${port}`),
    ...wiring,
    ...used.flatMap((part) => part.links),
  ];
  const design = designOf(modelOf(moduleOf('main', nodes, links), ...LIBRARY.modules));
  return transfersOf(
    design,
    outputs.map((_, k) => `c${k}`),
    400,
  ).map(({ packets }) => packets);
}

const ONE_IN = ['a.o > dut.in', 'dut.room > a.ready'];
const TWO_IN = ['a.o > dut.in0', 'b.o > dut.in1', 'dut.room0 > a.ready', 'dut.room1 > b.ready'];

function expectStreams(packets, streamOf) {
  for (const thread of THREADS) {
    const got = own(packets, thread);
    expect(got.length).toBeGreaterThan(20);
    expect(got).toEqual(streamOf(thread).slice(0, got.length));
  }
}

test('a thread join pairs the nth packets of each thread', () => {
  const [out] = through('thread_join', { threads: 3 }, TWO_IN, ['out'], ['ready']);
  expectStreams(out, (thread) => stream(thread, 4));
});

test('a thread fork copies every thread, and a branch splits it', () => {
  const run = (module) => through(module, {}, ONE_IN, ['out0', 'out1'], ['ready0', 'ready1']);
  for (const out of run('thread_fork')) expectStreams(out, stream);
  const [zeros, others] = run('thread_branch');
  expect(zeros.map(({ x }) => x)).toEqual([0, 0, 0]);
  expectStreams(others, (thread) => stream(thread).slice(1));
});

test('a thread merge passes both senders', () => {
  const [out] = through('thread_merge', {}, TWO_IN, ['out'], ['ready']);
  for (const thread of THREADS)
    expect(own(out, thread).map(({ x }) => x)).toEqual(expect.arrayContaining([1, 2, 30, 33]));
});
