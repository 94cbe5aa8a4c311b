import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { findModule } from '../model/model';
import { example, EXAMPLE_FILES } from '../testing/drawings';
import { designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { LIBRARY } from './library';

const [eager, dead, fair] = [{}, { mode: 'dead' }, { mode: 'fair' }];
const numbered = (first = 0) => ({ emit: Array.from({ length: 1000 }, (_, k) => ({ id: first + k })) });
const counting = (count, first = 0) => numbered(first).emit.slice(0, count);

/** Runs a module between sources and sinks, given by port. Its channels there are named after the ports. */
function run(module, args, sources, sinks, cycles = 400) {
  const ends = (ports, kind) => Object.entries(ports).map(([name, node]) => [name, { kind, ...node }]);
  const nodes = Object.fromEntries([...ends(sources, 'source'), ...ends(sinks, 'sink')]);
  const channels = [
    ...Object.keys(sources).map((name) => ({ name, from: `${name}.o`, to: `dut.${name}` })),
    ...Object.keys(sinks).map((name) => ({ name, from: `dut.${name}`, to: `${name}.i` })),
  ];
  const bench = { ...moduleOf('bench', { ...nodes, dut: { kind: 'instance', module, args } }, []), channels };
  const trace = traceOf(designOf(modelOf(bench, ...LIBRARY.modules)), cycles);
  const transfers = (name) => trace.filter(({ channels }) => channels[name].irdy && channels[name].trdy);
  return {
    trace,
    times: (name) => transfers(name).map(({ cycle }) => cycle),
    packets: (name) => transfers(name).map(({ channels }) => channels[name].data),
  };
}

test.each(LIBRARY.modules.map(({ name }) => name))('%s has a description and no problem', (top) => {
  expect(findModule(LIBRARY, top).description).toMatch(/\.$/);
  expect(compile({ ...LIBRARY, top }).problems).toEqual([]);
});

test("the examples' copies of library modules are up to date", () => {
  const modules = [...EXAMPLE_FILES.keys()].flatMap((name) => example(name).modules);
  const copies = modules.filter(({ name }) => findModule(LIBRARY, name));
  expect(copies.length).toBeGreaterThan(3);
  for (const module of copies) expect(module).toEqual(findModule(LIBRARY, module.name));
});

test.each([1, 2, 5])('a credit counter of %i hands out that many, and one for each that comes back', (k) => {
  expect(run('credit_counter', { k }, { back: dead }, { credit: eager }).times('credit')).toHaveLength(k);
  const { times } = run('credit_counter', { k }, { back: { mode: 'fair', rate: 0.1 } }, { credit: eager });
  const [issued, returned] = [times('credit'), times('back').filter((cycle) => cycle < 399)];
  expect(returned.length).toBeGreaterThan(20);
  expect(issued).toHaveLength(k + returned.length);
  returned.forEach((cycle, n) => expect(issued[k + n]).toBeGreaterThan(cycle));
});

test.each([1, 2, 3, 4, 5, 6])('a credited link with %i credits takes two cycles, at a rate of min(1, k/5)', (k) => {
  const { times } = run('credited_link', { k }, { in: numbered() }, { out: eager }, 120);
  expect(times('out').filter((cycle) => cycle >= 20)).toHaveLength(20 * Math.min(k, 5));
  expect(times('out')).toEqual(
    times('in')
      .map((cycle) => cycle + 2)
      .filter((cycle) => cycle < 120),
  );
});

test.each([1, 3, 8])('a credited link with %i credits loses nothing, and its data queue never backs up', (k) => {
  const { trace, packets } = run('credited_link', { k }, { in: numbered() }, { out: { mode: 'fair', rate: 0.2 } });
  expect(packets('out').length).toBeGreaterThan(40);
  expect(packets('out')).toEqual(counting(packets('out').length));
  expect(Math.max(...trace.map(({ queues }) => queues['dut.dx']))).toBe(1);
  expect(run('credited_link', { k }, { in: numbered() }, { out: dead }).packets('in')).toHaveLength(k);
});

test('a random delay passes every packet in order, after waits that vary', () => {
  const { times, packets } = run('random_delay', {}, { in: numbered() }, { out: eager });
  expect(Math.abs(packets('out').length - 200)).toBeLessThan(40);
  expect(packets('out')).toEqual(counting(packets('in').length));
  expect(new Set(times('out').map((cycle, k, all) => cycle - (all[k - 1] ?? -1))).size).toBeGreaterThan(4);
});

test('a multiplexed source offers each kind again and again, also to a slow sink', () => {
  const types = run('multiplexed_source', {}, {}, { out: fair }).packets('out');
  expect(types.length).toBeGreaterThan(150);
  for (let k = 0; k + 12 <= types.length; k++)
    expect(new Set(types.slice(k, k + 12).map(({ type }) => type))).toEqual(new Set(['req', 'rsp']));
});

test('virtual channels share the link evenly, and deliver each flow unchanged and in order', () => {
  const { packets } = run(
    'virtual_channels',
    {},
    { in0: numbered(), in1: numbered(5000) },
    { out0: eager, out1: eager },
  );
  expect(packets('out0')).toEqual(counting(198));
  expect(packets('out1')).toEqual(counting(198, 5000));
});

test.each([
  [0, 1],
  [1, 0],
])('virtual channel %i, when blocked, leaves the whole link to channel %i', (blocked, free) => {
  const sinks = { [`out${blocked}`]: dead, [`out${free}`]: eager };
  const { times } = run('virtual_channels', {}, { in0: numbered(), in1: numbered() }, sinks);
  expect(times(`in${blocked}`)).toHaveLength(5);
  expect(times(`out${free}`).filter((cycle) => cycle >= 100)).toHaveLength(300);
});
