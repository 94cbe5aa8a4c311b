import { expect, test } from 'vitest';
import { designOf, modelOf, moduleOf, transfersOf } from '../testing/models';
import { LIBRARY } from './library';

const instance = (module, args?) => ({ kind: 'instance', module, args });
const source = (values, rest = {}) => ({ kind: 'source', emit: values.map((x) => ({ x })), ...rest });
const counting = Array.from({ length: 200 }, (_, k) => k);
const fair = { mode: 'fair', rate: 0.6 };

/** What leaves `dut.out`. */
function run(nodes, links, cycles, sink = {}) {
  const bench = moduleOf('bench', { ...nodes, sink: { kind: 'sink', ...sink } }, ['dut.out > sink.i', ...links]);
  const [{ cycles: times, packets }] = transfersOf(designOf(modelOf(bench, ...LIBRARY.modules)), ['c0'], cycles);
  return { times, packets, values: packets.map(({ x }) => x) };
}

test.each([
  ['elastic_buffer', 100],
  ['relay_station', 100],
  ['half_buffer', 50],
])('a %s takes one cycle, and passes %i packets in 100', (module, count) => {
  const { times, values } = run({ a: source(counting), dut: instance(module) }, ['a.o > dut.in'], 101);
  expect([times[0], values]).toEqual([1, counting.slice(0, count)]);
});

test.each([
  ['shell', 1, 60],
  ['shell', 2, 90],
  ['gated_shell', 1, 90],
])('a %s with %i slots behind two unequal paths fires %i times in 90 cycles', (module, q, count) => {
  const nodes = { a: source(counting), fork: { kind: 'fork', mode: 'eager' }, station: instance('relay_station') };
  const links = ['a.o > fork.i', 'fork.o0 > station.in', 'station.out > dut.a', 'fork.o1 > dut.b'];
  const { times, values } = run({ ...nodes, dut: instance(module, { q }) }, links, 120);
  expect(times.filter((cycle) => cycle >= 30)).toHaveLength(count);
  expect(values).toEqual([0, ...counting.map((x) => (2 * x) % 256)].slice(0, values.length));
});

test('an oracle shell computes what its core would, and sooner than with no lag', () => {
  const runs = [0, 15].map((lag) => {
    const nodes = { a: source([1, 2, 2, 2, 2, 2, 2]), b: source(counting, { mode: 'pattern', pattern: '11110000' }) };
    return run({ ...nodes, dut: instance('oracle_shell', { lag }) }, ['a.o > dut.a', 'b.o > dut.b'], 150);
  });
  let state = 0;
  const expected = counting.map((k) => {
    state += k % 7 === 0 ? 1 : 2;
    return (state = (state + (state % 2 === 0 ? k : 0)) % 256);
  });
  for (const { values } of runs) expect(values).toEqual([0, ...expected].slice(0, values.length));
  const gains = runs[0].times.map((cycle, k) => cycle - runs[1].times[k]);
  expect(Math.min(...gains)).toBe(0);
  expect(Math.max(...gains)).toBeGreaterThan(1);
});

test('a unit of variable latency takes as long as its operand asks', () => {
  const nodes = { a: source([3, 200, 15, 16]), dut: instance('variable_latency') };
  expect(run(nodes, ['a.o > dut.in'], 8)).toMatchObject({ times: [0, 3, 4, 7], values: [3, 200, 15, 16] });
});

test('the actor gives the same results however it is held up', () => {
  const nodes = { a: source([4, 5, 0, 7, 0], fair), dut: instance('actor') };
  expect(run(nodes, ['a.o > dut.in'], 60, fair).values.slice(0, 10)).toEqual([0, 0, 9, 0, 7, 0, 0, 9, 0, 7]);
});

test('a register file reads what was written, and keeps register 0 at 0', () => {
  const nodes = {
    read: { kind: 'source', emit: [{ rs: 0, rt: 2 }] },
    write: {
      kind: 'source',
      emit: [
        { rd: 0, value: 9 },
        { rd: 2, value: 7 },
        { rd: 3, value: 1 },
      ],
    },
    dut: instance('register_file'),
  };
  const { packets } = run(nodes, ['read.o > dut.read', 'write.o > dut.write'], 3);
  expect(packets.map(({ a, b }) => [a, b])).toEqual([
    [0, 0],
    [0, 7],
    [0, 7],
  ]);
});
