import { expect, test } from 'vitest';
import { drawSheet, middleOf } from '../drawing/sheet';
import { modelOf, moduleOf } from '../testing/models';
import { dropOnWire, facing } from './attach';

function dropped(heading, distance) {
  const on = (kind, length) => facing({ kind, at: heading.map((unit) => unit * length + 0) }, heading);
  const nodes = { a: on('source', 0), b: on('queue', distance), c: on('sink', distance + 200), q: on('queue', -500) };
  const before = modelOf(moduleOf('main', nodes, ['a.o > b.i', 'b.o > c.i']));
  const [wire] = drawSheet(before, before.modules[0]).wires.values();
  const after = dropOnWire(before, 'main', 'q', wire, middleOf(wire.path), true);
  const lengths = [...drawSheet(after, after.modules[0]).wires.values()].map(({ path }) =>
    path.length === 2 ? Math.abs(path[1][0] - path[0][0] + path[1][1] - path[0][1]) : NaN,
  );
  return { lengths, still: [0, 1, 2].map((k) => after.modules[0].nodes[k] === before.modules[0].nodes[k]) };
}

test.each([[[1, 0]], [[-1, 0]], [[0, 1]], [[0, -1]]])(
  'a wire towards %j stretches only if a node does not fit',
  (heading) => {
    const [tight, roomy] = [dropped(heading, 120), dropped(heading, 400)];
    for (const { lengths } of [tight, roomy]) expect(lengths.map((length) => length >= 40)).toEqual([true, true, true]);
    expect(tight.still).toEqual([true, false, false]);
    expect(roomy.still).toEqual([true, true, true]);
  },
);
