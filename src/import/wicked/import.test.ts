import { expect, test } from 'vitest';
import { errorsOf, open, refusal, transfersOf, WICKED, wiringOf } from '../../testing/imports';

const changed = (change, file = 'top.wck') => {
  const files = structuredClone(WICKED);
  change(files[file]);
  return files;
};

test('a design keeps its hierarchy, names and places, whichever way its connections were drawn', () => {
  const { model, notes } = open(WICKED);
  const [top, sorter] = model.modules;
  expect([model.top, sorter.name]).toEqual(['top', 'Sorter']);
  expect(wiringOf(top)).toEqual([
    'tokens.o > join0.i1',
    'data.o > join0.i0',
    'join0.o > sort.in',
    'sort.high > large.i',
    'sort.low > small.i',
  ]);
  expect(top.nodes[3]).toEqual({ name: 'sort', kind: 'instance', module: 'Sorter', at: [800, 80], rotate: 90 });
  expect(notes.join()).toMatch(/no rates.*keep the fields.*order of its file/);
});

test('packets come from the domain, pass the data side of a join, and keep unassigned fields', () => {
  const { c3: large, c4: small } = transfersOf(open(WICKED).model);
  expect(new Set(small.map(JSON.stringify))).toEqual(new Set(['{"x":1,"y":2}']));
  expect(new Set(large.map(JSON.stringify))).toEqual(new Set(['{"x":2,"y":4}']));
});

test('a composite that contains itself opens, and is named', () => {
  const files = changed(
    ({ shapes }) => shapes.push({ oldShapeID: 50, type: 'CompositeObject', fileName: 'sorter.WCK' }),
    'Sorter.wck',
  );
  expect(errorsOf(open(files).model)).toContainEqual(
    expect.objectContaining({ code: 'recursive-module', message: expect.stringContaining('Sorter') }),
  );
});

test('repeated, dotted and awkward labels become distinct names', () => {
  const labels = ['__proto__', '__proto__', 'a.b', 'constructor', 'очередь', 'a_b'];
  const { model } = open(changed(({ shapes }) => shapes.forEach((shape, k) => (shape.label = labels[k]))));
  expect(model.modules[0].nodes.map(({ name }) => name)).toEqual(labels.with(1, '__proto___2').with(2, 'a_b_2'));
  expect(errorsOf(model)).toEqual([]);
});

test.each([
  [
    ({ shapes }) => (shapes[0].type = 'Sauce'),
    'shapes[0] ("tokens"): The type "Sauce" is unknown. Did you mean "Source"?',
  ],
  [({ shapes }) => (shapes[4].qsize = 1), '"qsize" is no known property. Did you mean "qSize"?'],
  [({ shapes }) => (shapes[1].oldShapeID = 0), 'The id 0 is already in use.'],
  [({ shapes }) => (shapes[0].functions = ['{p in PacketDomain | p_x ==}']), 'column 28: expected a field'],
  [
    ({ connections }) => (connections[0].sinkConnectorName = 'In0'),
    'connections[0]: The join "join0" has no connector In0.',
  ],
  [({ connections }) => (connections[0].sinkConnectorName = 'Out1'), 'It joins two outputs.'],
  [(file) => (file.packet_types.x = 0), '"packet_types" must give each field its number of values'],
])('refuses fault %#', (change, message) => {
  expect(refusal(changed(change))).toContain(message);
});

test('a fault in a composite names its file', () => {
  expect(refusal(changed(({ shapes }) => (shapes[3].qSize = -1), 'Sorter.wck'))).toBe(
    'top.wck: Sorter.wck: shapes[3] ("q"): "qSize" must be a whole number.',
  );
});
