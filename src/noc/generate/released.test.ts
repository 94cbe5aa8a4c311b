// `released.json` has what each sink took in 1,000 cycles of a network from the generator of format version 1, which drew
// every router on its own. Under this load, any change to a path, a delay or an arbiter's order shows in those counts.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Simulation } from '../../sim/simulation';
import { designOf } from '../../testing/models';
import { generate } from './generate';

const RELEASED = JSON.parse(readFileSync(new URL('released.json', import.meta.url), 'utf8'));

test.each(RELEASED)('a $kind with $settings runs as it did', ({ kind, settings, received }) => {
  const simulation = new Simulation(designOf(generate({ kind, settings })));
  simulation.run(1000);
  expect(simulation.received()).toEqual(received);
});
