import { expect, test } from 'vitest';
import { sketchChange } from './redraw';
import { drawSheet, subjectOf } from './sheet';

const queue = (name, x, y = 0) => ({ name, kind: 'queue', at: [x, y] });
const wire = (from, to) => ({ name: from + to, from: `${from}.o`, to: `${to}.i` });
const [a, b, c, d] = [queue('a', 0), queue('b', 200), queue('c', 400), queue('d', 600)];
const [ab, bc, cd] = [wire('a', 'b'), wire('b', 'c'), wire('c', 'd')];
const modelOf = (nodes, channels) => ({ top: 'main', modules: [{ name: 'main', nodes, channels }] });
const before = modelOf([a, b, c, d], [ab, bc, cd]);
const base = drawSheet(before, before.modules[0]);
const essence = ({ nodes, wires }) => [
  new Map([...nodes].map(([name, { node }]) => [name, node])),
  new Map([...wires].map(([name, { path }]) => [name, [path[0], path.at(-1)]])),
];

test.each([
  ['a move', [a, queue('b', 200, 100), c, d], [ab, bc, cd], ['b'], ['ab', 'bc']],
  ['a removal', [a, b, c], [ab, bc], ['d'], ['cd']],
  ['a renaming', [a, b, c, queue('e', 600)], [ab, bc, wire('c', 'e')], ['e', 'd'], ['ce', 'cd']],
  ['a wire left dangling', [b, c, d], [ab, bc, cd], ['a'], ['ab']],
  ['a new wire', [a, b, c, d], [ab, bc, cd, wire('d', 'a')], [], ['da']],
])('a sketch of %s has what a fresh drawing has, and names the difference', (_, nodes, channels, moved, wires) => {
  const model = modelOf(nodes, channels);
  const sketch = sketchChange(model, subjectOf(model, model.modules[0]), base);
  expect(essence(sketch)).toEqual(essence(drawSheet(model, model.modules[0])));
  expect(sketch.moved).toEqual({ from: base, nodes: moved, wires });
});
