import { expect, test } from 'vitest';
import { Simulation } from '../../sim/simulation';
import { compileTyped } from '../../analysis/typedDesign';
import { fromRoot } from '../../testing/cli';
import { dice, seeds } from '../../testing/dice';
import { loadModel, modelOf, moduleOf } from '../../testing/models';
import { explain } from './explain';

const source = (more = {}) => ({ kind: 'source', ...more });
const pattern = (bits) => ({ mode: 'pattern', pattern: bits });
const dead = { mode: 'dead' };

/** The channels are c0 to c2 into the join, and c3 out of it. */
function simulationOf({ control, a = {}, b = {}, join = {}, end = {} }, clocks?) {
  const nodes = {
    s: source(control),
    a: source(a),
    b: source(b),
    x: { kind: 'mux', when: ['v == 1', 'v == 2'], ...join },
    z: { kind: 'sink', ...end },
  };
  const model = modelOf(moduleOf('main', nodes, ['s.o > x.i0', 'a.o > x.i1', 'b.o > x.i2', 'x.o > z.i']));
  return new Simulation(compileTyped({ ...model, clocks }));
}

const asks = (...values) => ({ emit: values.map((v) => ({ v })) });

test.each([
  [
    'the input that it needs',
    { control: asks(2), b: dead },
    0,
    0,
    ['x waits for a partner on i2.', 'b never offers anything.'],
  ],
  [
    'a packet on i0',
    { control: { ...asks(1), ...dead } },
    1,
    0,
    ['x waits for a partner on i0.', 's never offers anything.'],
  ],
  ['its output', { control: asks(1), b: dead, end: dead }, 0, 0, ['x cannot pass anything on.', 'z is never ready.']],
  [
    'packets that it is owed',
    { control: asks(1, 1, 2), b: pattern('0001') },
    0,
    3,
    ['x needs a packet on i2, but must first drop the ones that it is owed there.'],
  ],
  [
    'an input that has reached the lag',
    { control: asks(1), b: dead, join: { lag: 2 } },
    0,
    2,
    ['x does not need i2, but that input owes as many packets as the lag allows.', 'b never offers anything.'],
  ],
  [
    'the packet for which it has dropped one already',
    { control: asks(1), a: dead, join: { mode: 'oracle' } },
    2,
    1,
    ['x is done with i2 until the packet on i0 is taken.', 'x waits for a partner on i1.', 'a never offers anything.'],
  ],
])('an early join waits for %s', (_, parts, channel, cycle, texts) => {
  const simulation = simulationOf(parts);
  simulation.run(cycle);
  const { links, chain } = explain(simulation, channel);
  expect(chain.map((k) => links[k].text)).toEqual(texts);
});

test.each(seeds(12))('early join %i has an answer in every cycle', (seed) => {
  const d = dice(seed);
  const random = () => ({ mode: 'fair', rate: d.pick([0.2, 0.5, 0.9]) });
  const join = { mode: d.pick(['anti-token', 'oracle']), lag: d.pick([0, 1, 3]) };
  const parts = { control: { emit: 'v < 3', ...random() }, a: random(), b: random(), join, end: random() };
  const simulation = simulationOf(parts, d.pick([undefined, [{ name: 'slow', period: 2 }]]));
  for (; simulation.cycle < 150; simulation.run(1)) {
    for (const channel of [0, 1, 2, 3]) {
      const { links, ring } = explain(simulation, channel);
      expect(ring).toEqual([]);
      expect(links.filter(({ reason }) => reason === 'unknown' || reason === 'routed')).toEqual([]);
    }
  }
});

test('a token that an early join needs from a queue is a partner, and no credit', () => {
  const simulation = new Simulation(compileTyped(loadModel(fromRoot('examples/early.xmas.json'))));
  simulation.run(3);
  const { links } = explain(simulation, simulation.design.network.channelsByPath.get('wrapped'));
  expect(links[0]).toMatchObject({ reason: 'partner', text: 'oracle waits for a partner on i2.' });
});
