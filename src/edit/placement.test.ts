import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { placeNodes, portAt } from '../drawing/sheet';
import { writeGarland } from '../file/write';
import { dice, seeds } from '../testing/dice';
import { deepFreeze, EXAMPLE_FILES, example, LIBRARY_FILE } from '../testing/drawings';
import { chain, loadModel } from '../testing/models';
import { selectionOf } from './change';
import { setBends } from './channels';
import { addFrame, addNote, alignNodes, distributeNodes, freeSpot, moveItems, turnNodes } from './placement';

const placed = (...nodes) => deepFreeze(chain(nodes.map(([kind, x, y, rest]) => ({ kind, at: [x, y], ...rest }))));
const places = (model) => model.modules[0].nodes.map(({ at }) => at.join());
const all = (model) => new Set(model.modules[0].nodes.map(({ name }) => name));

test.each([...EXAMPLE_FILES, ['the library', LIBRARY_FILE]])('reading and writing %s changes nothing', (_, file) => {
  expect(writeGarland(loadModel(file))).toBe(readFileSync(file, 'utf8'));
});

test.each([...EXAMPLE_FILES.keys()])('moving any one node of %s changes one line', (name) => {
  const model = example(name);
  const before = writeGarland(model).split('\n');
  for (const module of model.modules) {
    for (const node of module.nodes) {
      const after = writeGarland(moveItems(model, module.name, selectionOf({ nodes: [node.name] }), [10, -20]));
      const changed = after.split('\n').filter((line, k) => line !== before[k]);
      // A machine's place follows its rules, on its closing line.
      const own = node.rules
        ? expect.stringMatching(/^ *\],.* "at"/)
        : expect.stringContaining(`"name": "${node.name}"`);
      expect(changed).toEqual([own]);
    }
  }
});

test('a frame takes along what lies in it, and a wire its bends if both ends move', () => {
  let model = placed(['source', 0, 0], ['queue', 100, 0], ['sink', 400, 0]);
  model = setBends(setBends(model, 'main', 'c0', [[40, 20]]), 'main', 'c1', [[300, 20]]);
  model = addNote(model, 'main', { text: 'inside', at: [0, 20] }).model;
  const framed = addFrame(model, 'main', 'frame', { x: -20, y: -30, width: 160, height: 80 });
  const moved = moveItems(framed.model, 'main', framed.selection, [0, 100]);
  expect(places(moved)).toEqual(['0,100', '100,100', '400,0']);
  expect(moved.modules[0].channels.map(({ via }) => via.join())).toEqual(['40,120', '300,20']);
  expect(moved.modules[0].notes[0].at).toEqual([0, 120]);
});

test.each(seeds(40))('turns and flips move ports rigidly on the grid, and come full circle (seed %i)', (seed) => {
  const d = dice(seed);
  const node = () => ['queue', 10 * d.int(-9, 9), 10 * d.int(-9, 9), d.pick([{}, { flip: true }, { rotate: 90 }])];
  const model = setBends(placed(...d.list(1, 4, node)), 'main', 'c0', [[30, 70]]);
  const turned = (...turns) => turns.reduce((result, how) => turnNodes(result, 'main', all(model), how), model);
  for (const how of ['clockwise', 'anticlockwise']) expect(turned(how, how, how, how)).toEqual(model);
  for (const how of ['horizontal', 'vertical']) expect(turned(how, how)).toEqual(model);
  expect(turned('clockwise', 'anticlockwise')).toEqual(model);

  const ports = (drawn) =>
    [...all(model)].flatMap((n) => ['i', 'o'].map((p) => portAt(placeNodes(drawn, drawn.modules[0]), `${n}.${p}`).at));
  const shape = (points) => points.map(([x, y]) => `${x - points[0][0]},${y - points[0][1]}`);
  const images = {
    clockwise: ([x, y]) => [-y, x],
    anticlockwise: ([x, y]) => [y, -x],
    horizontal: ([x, y]) => [-x, y],
    vertical: ([x, y]) => [x, -y],
  };
  for (const [how, image] of Object.entries(images)) {
    expect(shape(ports(turned(how)))).toEqual(shape(ports(model).map(image)));
    expect(
      ports(turned(how))
        .flat()
        .filter((value) => value % 10 !== 0),
    ).toEqual([]);
  }
});

test('one node turns on the spot, even off the grid', () => {
  const model = placed(['queue', 13, 27]);
  expect(places(turnNodes(model, 'main', all(model), 'clockwise'))).toEqual(['13,27']);
});

test('aligning lines up edges or centres, and a second time changes nothing', () => {
  const model = placed(['source', 0, 0], ['queue', 100, 100], ['fork', 200, 40]);
  const aligned = (axis, side, from = model) => alignNodes(from, 'main', all(model), axis, side);
  expect(places(aligned(0, 0))).toEqual(['0,0', '20,100', '0,40']);
  expect(places(aligned(0, 1))).toEqual(['200,0', '180,100', '200,40']);
  expect(places(aligned(1, 0.5))).toEqual(['0,50', '100,50', '200,50']);
  const mixed = placed(['queue', 0, 100], ['input', 100, 0], ['merge', 200, 40]);
  for (const side of [0, 0.5, 1]) {
    const twice = aligned(1, side, aligned(1, side, mixed));
    expect(places(twice)).toEqual(places(aligned(1, side, mixed)));
  }
});

test('distributing spaces the centres evenly, in their order, between the outermost', () => {
  const model = placed(['source', 300, 0], ['queue', 0, 10], ['queue', 280, 20], ['sink', 30, 30]);
  expect(places(distributeNodes(model, 'main', all(model), 0))).toEqual(['300,0', '0,10', '200,20', '100,30']);
  expect(distributeNodes(model, 'main', new Set(['n0', 'n1']), 0)).toBe(model);
});

test('a free spot is the one asked for, or else the next with room', () => {
  const model = placed(['queue', 0, 0]);
  const spot = (near, limit) => freeSpot(model, model.modules[0], { name: 'q', kind: 'queue' }, near, limit);
  expect([spot([302, 0], 1000), spot([0, 0], 1000), spot([0, 0], 50)].map(String)).toEqual(['300,0', '120,0', '0,100']);
});
