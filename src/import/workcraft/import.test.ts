import { expect, test } from 'vitest';
import { open, refusal, transfersOf, WORKCRAFT, workcraftFiles, zipOf } from '../../testing/imports';
import { javaNumber } from './xml';

const edited = (from, to) => ({
  'net.work': zipOf({ ...WORKCRAFT, 'model.xml': WORKCRAFT['model.xml'].replace(from, to) }),
});
const { model } = open({ 'net.work': zipOf(WORKCRAFT) });
const node = (name) => model.modules[0].nodes.find((each) => each.name === name);

test("Java's numbers are read exactly", () => {
  expect(['-0x1.7p3', '0x1.999999999999ap-3', '0x0.0p0', '2.5'].map(javaNumber)).toEqual([-11.5, 0.2, 0, 2.5]);
});

test('components keep their names, settings and places, and each side of a synchroniser has a clock', () => {
  expect(node('qu')).toEqual({
    name: 'qu',
    kind: 'queue',
    size: 3,
    init: [{ type: 't' }],
    at: [450, -500],
    rotate: 180,
    clock: 'clk2',
  });
  expect([node('sync').style, node('ones').clock]).toEqual(['asynchronous', 'clk1']);
  expect(model.clocks).toEqual([
    { name: 'clk1', period: 1 },
    { name: 'clk2', period: 2 },
  ]);
});

test('data passes a join, is negated, and is told from a token', () => {
  const { c6: zeros, c7: others } = transfersOf(model, 60);
  expect([...new Set(zeros.map(({ type }) => type))]).toEqual(['0']);
  expect([...new Set(others.map(({ type }) => type))]).toEqual(['t']);
});

test('contacts may be named after their component, as newer versions do', () => {
  const files = edited(
    /(ref|first|second)="(\w+)_([io]\d)"/g,
    (_, key, owner, port) => `${key}="${key === 'ref' ? '' : `${owner}.`}${port}"`,
  );
  expect(open(files).model).toEqual(model);
});

test.each([
  [edited('.SinkComponent', '.OracleComponent'), '"zeros": Garland lacks Workcraft\'s "OracleComponent".'],
  [edited('MODE_1', 'MODE_9'), '"credit": "mode" must be one of MODE_0, MODE_1, MODE_2.'],
  [edited('first="jn_o0"', 'first="gone"'), 'The connection "con2" ends at "gone", which is no contact.'],
  [edited('</root></model>', ''), /model\.xml: line \d+: The XML is malformed/],
  [edited('<model>', '<!DOCTYPE m [<!ENTITY a "b">]><model>&a;'), 'The XML is malformed'],
  [
    { 'net.work': zipOf(workcraftFiles([], [], 'PetriDescriptor')) },
    'holds no xMAS model: its descriptor is "PetriDescriptor"',
  ],
])('refuses fault %#', (files, message) => {
  expect(refusal(files)).toMatch(message);
});
