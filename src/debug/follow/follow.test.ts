import { expect, test } from 'vitest';
import { dice, seeds } from '../../testing/dice';
import { chain, modelOf, moduleOf } from '../../testing/models';
import { runnableNet } from '../../testing/randomNets';
import { referenceTrace } from '../../testing/reference';
import { answer, engineOf, transfers } from '../../testing/scenarios';
import { whereabouts } from './journey';

const journeyOf = (engine, request) => answer(() => engine.follow(request)).journey;
const brief = ({ channels, node, from, to, waited, end }) =>
  `${channels.join('|') || node} ${from}-${to} waited ${waited}${end ? ` ${end}` : ''}`;

test.each(seeds(30))('journeys on net %i agree with packets that the reference simulator has stamped', (seed) => {
  const d = dice(seed);
  const net = runnableNet(seed);
  const trace = referenceTrace(net, 80, true).map(({ channels }) => channels);
  const engine = engineOf(net.model);
  const offers = trace.slice(0, 50).flatMap((line, cycle) =>
    Object.keys(line)
      .filter((channel) => line[channel].irdy)
      .map((channel) => ({ cycle, channel })),
  );
  for (const { cycle, channel } of offers.length > 0 ? d.list(12, 12, () => d.pick(offers)) : []) {
    const { stamp } = trace[cycle][channel].data;
    const [maker, born] = stamp.split('@');
    const { legs, asked, origin } = journeyOf(engine, { cycle, channel, horizon: 79 - cycle });
    const where = `${channel} in cycle ${cycle}`;
    expect(origin, where).toEqual({ kind: born < 0 ? 'initial' : 'source', node: maker });
    expect([legs[0].from, legs[asked].channels], where).toEqual([Math.max(0, born), [channel]]);
    expect(legs[asked].from <= cycle && cycle <= legs[asked].to, where).toBe(true);
    for (const { channels, from, to, packet } of legs.filter((leg) => leg.channels.length > 0)) {
      expect(trace[from][channels[0]].data, where).toEqual({ ...packet, stamp });
      expect(trace[to][channels[0]].data.stamp, where).toBe(stamp);
    }

    // From its birth on, nothing that the packet does may be missing.
    if (born < 0) continue;
    const first = { cycle: Number(born), channel: legs[0].channels[0], horizon: 79 - born };
    const whole = journeyOf(engine, first);
    if (whole.legs.length > 1000) continue;
    for (let at = first.cycle; at < 80; at++) {
      const lit = whereabouts(whole, at).flatMap(({ leg }) => leg.channels);
      const carrying = Object.keys(trace[at]).filter((name) => trace[at][name].data?.stamp === stamp);
      expect(lit, `${where}, at ${at}`).toEqual(
        expect.arrayContaining(carrying.filter((name) => transfers(trace[at][name]))),
      );
    }
  }
});

const emit = [1, 2, 3, 4].map((v) => ({ v }));

test('a journey goes through a module, a rewrite and a fork, and says where it waited', () => {
  const part = moduleOf('part', { in: { kind: 'input' }, q: { kind: 'queue', size: 3 }, out: { kind: 'output' } }, [
    'in.o > q.i',
    'q.o > out.i',
  ]);
  const nodes = {
    src: { kind: 'source', emit },
    P: { kind: 'instance', module: 'part' },
    copy: { kind: 'fork', mode: 'eager', apply: ['v := 10 * v', ''] },
    slow: { kind: 'sink', mode: 'pattern', pattern: '0001' },
    other: { kind: 'source' },
    meet: { kind: 'join' },
    fast: { kind: 'sink' },
  };
  const links = [
    'src.o > P.in',
    'P.out > copy.i',
    'copy.o0 > slow.i',
    'copy.o1 > meet.i1',
    'other.o > meet.i0',
    'meet.o > fast.i',
  ];
  const engine = engineOf(modelOf(moduleOf('main', nodes, links), part));
  const journey = journeyOf(engine, { cycle: 3, queue: 'P.q', slot: 1 });
  expect(journey.legs.map(brief)).toEqual([
    'c0|P.c0 1-1 waited 0',
    'P.q 2-7 waited 5',
    'c1|P.c1 4-7 waited 3',
    'c2 4-7 waited 3 delivered',
    'c3 4-4 waited 0 joined',
  ]);
  expect(journey).toMatchObject({ asked: 1, origin: { kind: 'source', node: 'src' } });
  expect(journey.legs.map(({ packet }) => packet.v)).toEqual([2, 2, 2, 20, 2]);
  expect([3, 4].map((cycle) => whereabouts(journey, cycle)[0].slot)).toEqual([1, 0]);
  for (const missing of [{ queue: 'P.q', slot: 3 }, { queue: 'src', slot: 0 }, { channel: 'c3' }, { channel: 'gone' }])
    expect(journeyOf(engine, { cycle: 3, ...missing })).toBeUndefined();
});

test('a packet that has been stuck for long is traced to its source, and its journey is left open', () => {
  const engine = engineOf(chain([{ kind: 'source', emit }, { kind: 'queue' }, { kind: 'sink', mode: 'dead' }]));
  const { legs } = journeyOf(engine, { cycle: 100_000, queue: 'n1', slot: 1, horizon: 5 });
  expect(legs.map(brief)).toEqual(['c0 1-1 waited 0', 'n1 2-100005 waited 100004 open']);
});

test('a packet that a queue starts with is followed from its slot', () => {
  const engine = engineOf(
    chain([{ kind: 'source', mode: 'dead' }, { kind: 'queue', size: 4, init: emit }, { kind: 'sink' }]),
  );
  const { legs, origin } = journeyOf(engine, { cycle: 1, queue: 'n1', slot: 1 });
  expect([origin, legs[0].packet]).toEqual([{ kind: 'initial', node: 'n1' }, { v: 3 }]);
  expect(legs.map(brief)).toEqual(['n1 0-2 waited 2', 'c1 2-2 waited 0 delivered']);
});

test('a token that circles for ever gives a journey of bounded length', () => {
  const engine = engineOf(modelOf(moduleOf('main', { q: { kind: 'queue', init: 1 } }, ['q.o > q.i'])));
  const { legs, asked, origin } = journeyOf(engine, { cycle: 5000, channel: 'c0' });
  expect([origin.kind, legs[asked].from, legs.at(-1).end]).toEqual(['earlier', 5000, 'open']);
  expect(legs.length).toBeLessThan(1300);
});
