import { expect, test } from 'vitest';
import { designOf, modelOf, moduleOf } from '../../testing/models';
import { Runtime } from '../runtime';

test.each([
  'x in [0..7] && payload in [0..2^32-1]',
  'x in [-5..6] && y == 3 && colour in {b, c, d}',
  // Nearly half of all random numbers are rejected.
  'z in [0..2^31] && w in [2^32-3..2^32-1]',
  'a in [0..2^30] && b in [-2^31..2^31-1] && c in [1..2^20] && d in [-9..2^31-1] && e in [0..2^32-1]',
])('the generated code draws from %s as the host does', (emit) => {
  // The second source widens the layout with signs, presence bits and other labels.
  const nodes = {
    drawn: { kind: 'source', emit },
    other: { kind: 'source', emit: [{ x: -1, colour: 'a' }, { y: -1 }] },
    merge: { kind: 'merge' },
    sink: { kind: 'sink' },
  };
  const links = ['drawn.o > merge.i0', 'other.o > merge.i1', 'merge.o > sink.i'];
  const { cells } = designOf(modelOf(moduleOf('main', nodes, links))).netlist;
  const { draws } = cells.flatMap(({ registers }) => registers).find((register) => register.draws);
  expect(draws.runs).toBeDefined();
  const generated = new Runtime(cells, 5);
  draws.runs = undefined;
  const hosted = new Runtime(cells, 5);
  for (let cycle = 0; cycle < 200; cycle++) {
    generated.run(1);
    hosted.run(1);
    expect(generated.save()).toEqual(hosted.save());
  }
});
