import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EditError } from './change';
import { formatPackets, parsePackets } from './packetLists';
import { parseCount, parseRate } from './values';

test('a list of packets reads back as it was shown', () => {
  const text = fc.string({ unit: 'grapheme', maxLength: 4 });
  const word = fc.oneof(text, fc.constantFrom('in', 'true', 'dst', `it's "so"`, 'a\nb'));
  const packet = fc.array(fc.tuple(word, fc.oneof(fc.integer(), word))).map((fields) => Object.fromEntries(fields));
  fc.assert(
    fc.property(fc.array(packet), (packets) => void expect(parsePackets(formatPackets(packets))).toEqual(packets)),
    { seed: 1 },
  );
});

test.each([`[{"a": -1, "t": "req"}, {}]`, `{a: -0x1, t: 'req',}, {}`])('%s is a list of packets', (text) => {
  expect(parsePackets(text)).toEqual([{ a: -1, t: 'req' }, {}]);
});

test.each(['[{a: 1}', '[{a 1}]', '[{a: 1.5}]', '[{a: -b}]', '[1]', '[{}] x', '[{a: "x}]', `[{a: ${'9'.repeat(400)}}]`])(
  '%s is refused',
  (text) => {
    expect(() => parsePackets(text)).toThrow(EditError);
  },
);

test('counts may be expressions, and rates may have a decimal comma', () => {
  expect([' 4 ', 'k + 1', ''].map(parseCount)).toEqual([4, 'k + 1', undefined]);
  expect(['0,25', '1/4'].map(parseRate)).toEqual([0.25, 0.25]);
  expect(() => parseRate('2')).toThrow('from 0 to 1');
});
