import { expect, test } from 'vitest';
import { emptyModel } from '../model/model';
import { figureOf } from './figure';
import { faceOf } from './machineFace';
import { contains, GRID } from './plane';

const namesOf = (stem, length) => Array.from({ length }, (_, k) => `${stem}${k}`);

function machineOf(inputs, outputs, variables, rest = {}) {
  const vars = Object.fromEntries(namesOf('v', variables).map((name) => [name, { max: 3 }]));
  return { name: 'm', kind: 'machine', inputs: namesOf('a', inputs), outputs: namesOf('b', outputs), vars, ...rest };
}

const READING = { state: 'idle', variables: { v0: 2, v1: 0, v2: 1 }, fillOf: () => ({ count: 1, capacity: 2 }) };

test('pins lie on the grid, and all that a run shows lies inside the symbol, however it is turned', () => {
  for (let k = 0; k < 120; k++) {
    const node = machineOf(k % 5, k % 4, k % 7, { rotate: 90 * ((k >> 2) % 4), flip: k % 3 === 0 });
    const figure = figureOf(node, emptyModel());
    for (const { at } of figure.ports.values()) expect(at.map((own) => Math.abs(own % GRID))).toEqual([0, 0]);
    const { band, labels, slots, held } = faceOf(node, figure, READING);
    const corners = [band, ...slots, ...held].flatMap(({ x, y, width, height }) => [
      [x, y],
      [x + width, y + height],
    ]);
    for (const point of [...corners, ...labels.map(({ at }) => at)]) expect(contains(figure.body, point)).toBe(true);
    expect(held).toHaveLength(node.outputs.length);
  }
});

test('it shows the state and the first variables, and counts the rest', () => {
  const node = machineOf(1, 1, 6);
  const texts = (reading) => faceOf(node, figureOf(node, emptyModel()), reading).labels.map(({ text }) => text);
  expect(texts(READING)).toEqual(['idle', 'v0 = 2', 'v1 = 0', 'v2 = 1', 'and 3 more']);
  expect(texts()).toEqual(['1 state', 'v0', 'v1', 'v2', 'and 3 more']);
});
