import { expect, test } from 'vitest';
import { shortenings, writeBetween } from './pen';
import { outlineOf } from './transactions/outline';

/** What a box of that width shows, in a font whose letters are 10 pixels wide. */
function shown(text, width) {
  const written = [];
  const context = {
    font: 'test',
    measureText: ({ length }) => ({ width: 10 * length }),
    fillText: (own) => written.push(own),
  };
  writeBetween({ context, colours: {}, view: { width: 1000 } }, shortenings(text), 0, width, 0);
  return written;
}

test('a name is shortened to fit its box, and never passes for another', () => {
  expect([45, 35, 25, 15].map((width) => shown('more', width))).toEqual([['more'], ['mo…'], ['m…'], ['…']]);
});

test("a low bar's border leaves room for its label", () => {
  const label = { x: 40, width: 20 };
  expect(outlineOf({ x: 0, y: 0, width: 100, height: 7 }, label)).toBe('M38 0H0v7H38M62 0H100v7H62');
  expect(outlineOf({ x: 0, y: 0, width: 100, height: 14 }, label)).toBe('M0 0h100v14H0Z');
});
