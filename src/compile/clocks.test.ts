import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Tally } from '../sim/statistics/tally';
import { explain } from '../debug/why/explain';
import { selectionOf } from '../edit/change';
import { copy } from '../edit/clipboard';
import { paste } from '../edit/paste';
import { insertSynchroniser, removeClock, renameClock } from '../edit/clocks';
import { removeParam, renameParam } from '../edit/parameters';
import { VcdWriter } from '../export/waves/vcd';
import { emptyModel } from '../model/model';
import { Simulation } from '../sim/simulation';
import { fromRoot } from '../testing/cli';
import { chain, conformanceFile, designOf, loadModel, traceOf } from '../testing/models';
import { compile } from './compile';

const COUNTING = Array.from({ length: 17 }, (_, n) => ({ n }));
const timing = fc
  .integer({ min: 1, max: 9 })
  .chain((period) => fc.record({ period: fc.constant(period), phase: fc.nat(period - 1) }));

function crossing(a, b, synchroniser = {}, source = {}, sink = {}) {
  const nodes = [
    { kind: 'source', emit: COUNTING, ...source },
    { kind: 'synchroniser', ...synchroniser },
    { kind: 'sink', clock: 'b', ...sink },
  ];
  return {
    ...chain(nodes),
    clocks: [
      { name: 'a', ...a },
      { name: 'b', ...b },
    ],
  };
}

const moved = (trace, channel) => trace.filter(({ channels }) => channels[channel].xfer);

describe('a synchroniser', () => {
  test('never loses, repeats or reorders a packet, and never stops', () => {
    const properties = fc.record({
      style: fc.constantFrom('asynchronous', 'mesochronous', 'pausible'),
      size: fc.integer({ min: 1, max: 6 }),
      stages: fc.integer({ min: 2, max: 4 }),
      jitter: fc.constantFrom(0, 0.5, 1),
    });
    const oracle = fc.constantFrom({}, { mode: 'fair', rate: 0.4 }, { mode: 'pattern', pattern: '1100' });
    const holds = (a, other, own, source, sink) => {
      const b = own.style === 'mesochronous' ? { period: a.period, phase: other.phase % a.period } : other;
      const trace = traceOf(designOf(crossing(a, b, own, source, sink)), 500);
      const [sent, got] = ['c0', 'c1'].map((name) => moved(trace, name));
      expect(got.map(({ channels }) => channels.c1.data.n)).toEqual(got.map((_, k) => k % COUNTING.length));
      expect(sent.length - got.length).toBeGreaterThanOrEqual(0);
      expect(sent.length - got.length).toBeLessThanOrEqual(own.size);
      expect(got.at(-1).cycle).toBeGreaterThan(300);
    };
    fc.assert(fc.property(timing, timing, properties, oracle, oracle, holds), { seed: 1, numRuns: 120 });
  });

  test.each([
    [{ style: 'mesochronous' }, 6],
    [{}, 10],
    [{ stages: 3 }, 14],
    [{ jitter: 1 }, 14],
  ])('with %o shows a packet after one edge for each flip-flop', (properties, offered) => {
    // The write is at the end of tick 3, and the reader's cycles end with ticks 5, 9 and 13.
    const trace = traceOf(designOf(crossing({ period: 4 }, { period: 4, phase: 2 }, properties)), 20);
    expect(trace.findIndex(({ channels }) => channels.c1.irdy)).toBe(offered);
  });

  test('that is pausible holds back an edge that news would meet', () => {
    const firstOffer = (style) =>
      traceOf(designOf(crossing({ period: 4 }, { period: 4, phase: 1 }, { style })), 20).findIndex(
        ({ channels }) => channels.c1.irdy,
      );
    expect([firstOffer('mesochronous'), firstOffer('pausible')]).toEqual([5, 6]);
  });

  test('explains itself', () => {
    const simulation = new Simulation(designOf(crossing({ period: 2 }, { period: 3 }, { stuckAfter: 1 })));
    simulation.run(3);
    expect(explain(simulation, 1).summary).toBe('n1 has a packet, and the news is still crossing.');
    simulation.run(60);
    expect(explain(simulation, 0).summary).toMatch(/n1 passes nothing on, because its handshake is stuck. .* never/);
  });
});

test.each(['two-agents-scripted', 'mixed0', 'mixed3'])('%s does on a slow clock what it does on the ticks', (name) => {
  const model = loadModel(conformanceFile(`${name}.xmas.json`));
  const wires = ({ channels, queues }) => [
    Object.values(channels).map(({ irdy, trdy, data }) => [irdy, trdy, data]),
    queues,
  ];
  const slow = traceOf(designOf({ ...model, clocks: [{ name: 'c', period: 3 }] }), 180).map(wires);
  expect(slow).toEqual(traceOf(designOf(model), 60).flatMap((line) => Array(3).fill(wires(line))));
});

test('a random source with a backlog keeps its rate on a slow clock', () => {
  const nodes = [
    { kind: 'source', mode: 'fair', rate: 0.25, backlog: true },
    { kind: 'sink', mode: 'pattern', pattern: '10' },
  ];
  const simulation = new Simulation(designOf({ ...chain(nodes), clocks: [{ name: 'c', period: 4 }] }));
  simulation.run(160_000);
  expect(simulation.received().n1 / 40_000).toBeCloseTo(0.25, 1);
});

test('dual-edge buffers at half the clock give the trace of queues, under random traffic', () => {
  const { modules, clocks, ...rest } = loadModel(fromRoot('examples/dual-edge.xmas.json'));
  const random = (node) => (node.kind === 'source' || node.kind === 'sink' ? { ...node, mode: 'fair' } : node);
  const variant = (change) => ({
    ...rest,
    clocks,
    modules: [{ ...modules[0], nodes: modules[0].nodes.map(random).map(change) }],
  });
  const single = variant((node) => ({ ...node, clock: 'full', kind: node.kind === 'dual-edge' ? 'queue' : node.kind }));
  expect(traceOf(designOf(variant((node) => node)), 400)).toEqual(traceOf(designOf(single), 400));
});

test('statistics count each packet once, and time it in ticks', () => {
  const tally = new Tally(designOf(crossing({ period: 4 }, { period: 4, phase: 2 }, { size: 8 })));
  tally.run(400);
  const { channels, latency } = tally.report();
  expect(channels.c0).toMatchObject({ transfers: 100, stalls: 0, utilisation: 1 });
  expect(latency.all).toMatchObject({ min: 13, max: 13, packets: tally.simulation.received().n2 });
});

test('a VCD file has each clock, and one of odd period falls within a tick', () => {
  const simulation = new Simulation(designOf(crossing({ period: 2 }, { period: 3, phase: 1 })));
  const writer = new VcdWriter(simulation);
  const [, code] = writer.header().match(/wire 1 (\w+) clk_b/);
  let text = '';
  for (; simulation.cycle < 6; simulation.run(1)) text += writer.cycle();
  const times = (level) =>
    text
      .split('#')
      .filter((part) => part.includes(`\n${level}${code}\n`))
      .map((part) => parseInt(part));
  expect([times(1), times(0)]).toEqual([
    [10, 40],
    [0, 25, 55],
  ]);
});

describe('checking', () => {
  const messages = (model) => compile(model).problems.map(({ message }) => message);
  const { clocks } = crossing({ period: 2 }, { period: 'p' });
  const bare = {
    ...chain(
      [
        { kind: 'source', at: [0, 0] },
        { kind: 'sink', clock: 'b', at: [200, 0] },
      ],
      { p: 3 },
    ),
    clocks,
  };

  test('finds a bare crossing, and a synchroniser mends it', () => {
    expect(messages(bare)).toEqual(['This channel crosses from clock "a" to "b" without a synchroniser.']);
    expect(messages(insertSynchroniser(bare, 'main', 'c0').model)).toEqual([]);
  });

  test.each([
    [{ period: 0 }, {}, /period of 1 to/],
    [{ period: 2, phase: 2 }, {}, /phase of 0 to 1/],
    [{ period: 3, dualEdge: true }, {}, /must be even/],
    [{ period: 3 }, { style: 'mesochronous' }, /needs equal periods/],
    [{ period: 3, name: 'bb' }, {}, /no clock "b"/],
  ])('refuses %o', (b, synchroniser, message) => {
    expect(messages(crossing({ period: 2 }, b, synchroniser))).toEqual([expect.stringMatching(message)]);
  });

  test('edits keep clocks, nodes and parameters in step', () => {
    expect(messages(renameClock(bare, 'b', 'z'))).toEqual([expect.stringContaining('"a" to "z"')]);
    expect(messages(removeClock(bare, 'b'))).toEqual([]);
    expect(renameParam(bare, 'main', 'p', 'q').clocks[1].period).toBe('q');
    expect(() => removeParam(bare, 'main', 'p')).toThrow('A clock still uses');
    const pasted = paste(emptyModel(), 'main', copy(bare, 'main', selectionOf({ nodes: ['n0', 'n1'] })), [0, 0]).model;
    expect(compile(pasted).network.clocks.map(({ period }) => period)).toEqual([2, 3]);
  });
});
