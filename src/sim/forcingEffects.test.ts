import { expect, test } from 'vitest';
import { prepare } from '../compile/prepare';
import { chain } from '../testing/models';
import { Simulation } from './simulation';
import { snapshotOf } from './snapshot';

const LIST = [{ v: 1 }, { v: 2 }];

function effectAt(source, sink, forcing, rest = {}) {
  const model = chain([
    { kind: 'source', ...source },
    { kind: 'sink', ...sink },
  ]);
  const { design, scenario } = prepare({ ...model, ...rest, scenario: { forced: [forcing] } });
  const simulation = new Simulation(design, scenario);
  simulation.run(forcing.cycle);
  const effect = snapshotOf(simulation, '').forcings.get(forcing.node);
  simulation.run(1);
  expect(snapshotOf(simulation, '').forcings.size).toBe(0);
  return effect;
}

test.each([
  ['an eager sink that waits', {}, {}, 'n1', false, 'applied'],
  ['an eager sink that is ready', {}, {}, 'n1', true, 'own-choice'],
  ['a dead sink that waits', {}, { mode: 'dead' }, 'n1', false, 'own-choice'],
  ['a dead sink that is ready', {}, { mode: 'dead' }, 'n1', true, 'applied'],
  ['a pattern that waits anyway', {}, { mode: 'pattern', pattern: '110' }, 'n1', false, 'own-choice'],
  ['a stalled source', {}, { mode: 'dead' }, 'n0', false, 'committed'],
  ['a sink that is ready already', { mode: 'dead' }, {}, 'n1', false, 'committed'],
  ['a stalled source with a backlog', { backlog: true }, { mode: 'dead' }, 'n0', false, 'applied'],
])('forcing %s', (_, source, sink, node, oracle, effect) => {
  expect(effectAt(source, sink, { cycle: 2, node, oracle })).toEqual({ oracle: effect });
});

test('a random choice is its own for just one of the two values', () => {
  for (let cycle = 0; cycle < 6; cycle++) {
    const effects = [true, false].map((oracle) => effectAt({}, { mode: 'fair' }, { cycle, node: 'n1', oracle }).oracle);
    expect(effects.sort()).toEqual(['applied', 'own-choice']);
  }
});

test('on a slow clock only the first tick of a cycle counts', () => {
  const clocks = [{ name: 'slow', period: 3 }];
  const effects = [3, 4, 5].map((cycle) => effectAt({}, {}, { cycle, node: 'n1', oracle: false }, { clocks }).oracle);
  expect(effects).toEqual(['applied', 'mid-cycle', 'mid-cycle']);
});

test.each([
  [LIST, {}, 'applied'],
  [LIST, { mode: 'dead' }, 'waiting'],
  [[{ v: 2 }], {}, 'only-packet'],
])('forcing a packet of %j before the sink %j', (emit, sink, effect) => {
  expect(effectAt({ emit }, sink, { cycle: 2, node: 'n0', packet: { v: 2 } })).toEqual({ packet: effect });
});
