import { expect, test } from 'vitest';
import { BURST, machineCase, machineNet, machineTrace, oneMachine, TRACED } from '../../testing/machineNets';
import { answer, engineOf, transfers } from '../../testing/scenarios';

const journeyOf = (engine, request) => answer(() => engine.follow(request)).journey;
const brief = ({ channels, node, from, to, rule, end }) =>
  [channels.join('|') || node, `${from}-${to}`, rule, end].filter(Boolean).join(' ');

test('a packet that is peeked at leads to every beat, and a beat back to its own firing alone', () => {
  const engine = engineOf(oneMachine(BURST, { emit: [{ len: 2 }] }));
  const { legs } = journeyOf(engine, { channel: 'c0', cycle: 0 });
  expect(legs.map(brief)).toEqual([
    'c0 0-2 last',
    'm.o 1-1 more',
    'c1 1-1 delivered',
    'm.o 2-2 more',
    'c1 2-2 delivered',
    'm.o 3-3 last',
    'c1 3-3 delivered',
  ]);
  expect(legs.filter(({ end }) => end).map(({ packet }) => packet.n)).toEqual([0, 1, 2]);
  const second = journeyOf(engine, { channel: 'c1', cycle: 5 });
  expect(second.legs.map(brief)).toEqual(['c0 3-5 last', 'm.o 5-5 more', 'c1 5-5 delivered']);
  expect([second.asked, second.origin]).toEqual([2, { kind: 'source', node: 'src' }]);
});

test('without queues too, each beat is a leg of its own', () => {
  const model = oneMachine({ ...BURST, sending: 'steady' }, { emit: [{ len: 2 }] }, { mode: 'pattern', pattern: '01' });
  const engine = engineOf(model);
  const beats = ['c1 0-1 delivered', 'c1 2-3 delivered', 'c1 4-5 delivered'];
  expect(journeyOf(engine, { channel: 'c0', cycle: 0 }).legs.map(brief)).toEqual(['c0 0-5 last', ...beats]);
  expect(journeyOf(engine, { channel: 'c1', cycle: 2 }).legs.map(brief)).toEqual(['c0 0-5 last', beats[1]]);
});

test('a rule with two sends copies its packet, and uses up the other one that it takes', () => {
  const rules = [{ name: 'both', take: ['a', 'b'], send: { x: '', y: 'v := b.v' } }];
  const nodes = {
    first: { kind: 'source', emit: [{ v: 1 }] },
    second: { kind: 'source', emit: [{ v: 2 }] },
    m: { kind: 'machine', inputs: ['a', 'b'], outputs: ['x', 'y'], rules },
    left: { kind: 'sink' },
    right: { kind: 'sink' },
  };
  const engine = engineOf(machineNet(nodes, ['first.o > m.a', 'second.o > m.b', 'm.x > left.i', 'm.y > right.i']));
  expect(journeyOf(engine, { channel: 'c0', cycle: 0 }).legs.map(brief)).toEqual([
    'c0 0-0 both',
    'm.x 1-1 both',
    'm.y 1-1 both',
    'c2 1-1 delivered',
    'c3 1-1 delivered',
  ]);
  expect(journeyOf(engine, { channel: 'c1', cycle: 0 }).legs.map(brief)).toEqual(['c1 0-0 both joined']);
  const { pairs } = answer(() => engine.statistics({ from: 0, to: 9 })).statistics.latency;
  expect(pairs.map(({ source, sink, mean }) => [source, sink, mean])).toEqual([
    ['first', 'left', 1],
    ['first', 'right', 1],
  ]);
});

test('what a rule makes of a token begins at the machine, and is not timed', () => {
  const machine = { vars: { n: { max: 7 } }, rules: [{ send: { o: 'v := n' }, set: 'n := (n + 1) % 8' }] };
  const engine = engineOf(oneMachine(machine, {}, { mode: 'pattern', pattern: '0001' }));
  const { legs, origin } = journeyOf(engine, { channel: 'c1', cycle: 7 });
  expect(origin).toEqual({ kind: 'machine', node: 'm' });
  expect([legs.map(brief), legs[0].packet]).toEqual([['m.o 2-7', 'c1 4-7 delivered'], { v: 1 }]);
  expect(answer(() => engine.statistics({ from: 0, to: 20 })).statistics.latency.all).toBeUndefined();
});

test.each(TRACED)(
  'journeys in %s agree with its trace, and with the latencies of the statistics',
  (name) => {
    const model = machineCase(name);
    const trace = machineTrace(name)
      .slice(0, 24)
      .map(({ channels }) => channels);
    const engine = engineOf(model);
    const latencies = [];
    trace.forEach((line, cycle) => {
      for (const channel of Object.keys(line).filter((own) => transfers(line[own]))) {
        const { legs, asked, origin } = journeyOf(engine, { channel, cycle, horizon: trace.length - 1 - cycle });
        expect(legs[asked]).toMatchObject({ channels: [channel], to: cycle });
        for (const { channels, from, packet } of legs.filter((leg) => leg.channels.length > 0))
          expect(trace[from][channels[0]].data).toEqual(packet);
        if (legs[asked].end === 'delivered' && origin.kind === 'source') latencies.push(cycle - legs[0].from);
      }
    });
    const { all } = answer(() => engine.statistics({ from: 0, to: trace.length })).statistics.latency;
    expect(all?.packets ?? 0).toBe(latencies.length);
    expect((all?.mean ?? 0) * latencies.length).toBeCloseTo(latencies.reduce((sum, each) => sum + each, 0));
  },
  60_000,
);
