import { expect, test } from 'vitest';
import { dice, seeds } from '../testing/dice';
import { chain, designOf } from '../testing/models';
import { runnableNet } from '../testing/randomNets';
import { Simulation } from './simulation';
import { Timeline } from './timeline';

const stateOf = (simulation) => Buffer.from(simulation.save().buffer);
const noisy = (size) =>
  designOf(
    chain([
      { kind: 'source', mode: 'fair', emit: 'v < 2^20' },
      { kind: 'queue', size },
      { kind: 'sink', mode: 'fair' },
    ]),
  );

/** Seeks the cycles in the order given, now and then in slices, and compares with one straight run. */
function checkSeeks(d, design, cycles) {
  const straight = new Simulation(design);
  const expected = new Map();
  for (const cycle of cycles.toSorted((a, b) => a - b)) {
    straight.run(cycle - straight.cycle);
    expected.set(cycle, stateOf(straight));
  }
  const timeline = new Timeline(new Simulation(design));
  for (const cycle of cycles) {
    if (d.chance(0.3)) timeline.seek(d.pick(cycles), () => d.chance(0.5));
    if (d.chance(0.5)) expect(timeline.seek(cycle)).toBe(true);
    else while (!timeline.seek(cycle, () => d.chance(0.9)));
    if (d.chance(0.3)) timeline.excursion(() => timeline.seek(d.pick(cycles)));
    expect(timeline.simulation.cycle).toBe(cycle);
    expect(stateOf(timeline.simulation).equals(expected.get(cycle)), `cycle ${cycle}`).toBe(true);
  }
  return timeline;
}

const targets = (d, count, most) =>
  d.list(count, count, () => (d.chance(0.5) ? d.int(0, most) : Math.max(0, 512 * d.int(0, most / 512) + d.int(-1, 1))));

test.each(seeds(8))('any seeks on net %i equal a straight run', (seed) => {
  const d = dice(seed);
  checkSeeks(d, runnableNet(seed, { random: true }).design, [...targets(d, 40, 5120), 0]);
});

test.each([
  ['a long run', 4, 5_120_000],
  ['a large state', 2 ** 19, 102_400],
])('seeks equal a straight run after %s has thinned the checkpoints', (_, size, most) => {
  const d = dice(size);
  const timeline = checkSeeks(d, noisy(size), [...targets(d, 4, most / 10), most, ...targets(d, 10, most)]);
  expect(timeline.interval).toBeGreaterThanOrEqual(2048);
  expect(timeline.checkpoints.length * timeline.simulation.stateBytes).toBeLessThanOrEqual(32 * 2 ** 20);
});

test('a seek that is stopped at once still makes headway', () => {
  const timeline = new Timeline(new Simulation(noisy(2)));
  let calls = 0;
  while (!timeline.seek(2000, () => false)) expect(++calls).toBeLessThan(200);
});

test('a seek works after someone else has run the simulation past the last checkpoint', () => {
  const [timeline, straight] = [new Timeline(new Simulation(noisy(2))), new Simulation(noisy(2))];
  timeline.simulation.run(2000);
  let strides = 0;
  expect(timeline.seek(3000, () => ++strides < 1000)).toBe(true);
  timeline.seek(700);
  straight.run(700);
  expect(stateOf(timeline.simulation)).toEqual(stateOf(straight));
});
