import { expect, test } from 'vitest';
import { generate } from './generate';
import { grid } from './grids';
import { optionsOf } from './settings';
import { checkSize } from './size';
import { sendersOf } from './traffic';
import { turnsOf } from './turns';

test('a network with too many nodes is refused before most of its routes have been followed', () => {
  const request = { kind: 'torus', settings: { width: 64, height: 64, vcs: 8 } };
  expect(() => generate(request)).toThrow('more nodes than the limit of 500,000. Make it smaller, or lower "vcs".');

  const options = optionsOf(request);
  const topology = grid(options);
  const senders = sendersOf(topology, options);
  let followed = topology.terminals;
  const check = (part, destinations) => {
    followed = destinations;
    checkSize(topology, options, senders, part);
  };
  expect(() => turnsOf(topology, options, check)).toThrow('limit of 500,000');
  expect(followed / topology.terminals).toBeLessThanOrEqual(1 / 16);
});
