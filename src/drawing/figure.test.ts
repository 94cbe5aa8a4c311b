import { expect, test } from 'vitest';
import { portsOf, PRIMITIVES } from '../primitives/registry';
import { modelOf, moduleOf } from '../testing/models';
import { figureOf, labelRect, noteLines, noteRect } from './figure';
import { overlap } from './plane';
import { shorten } from './text';

const ORIENTATIONS = [0, 90, 180, 270].flatMap((rotate) => [false, true].map((flip) => ({ rotate, flip })));
const COUNTS = [1, 2, 3, 4, 5, 8];
const ports = (kind, count) => Array.from({ length: count }, (_, k) => [`${kind} ${'w'.repeat(3 * k)}`, { kind }]);
const model = modelOf(
  ...COUNTS.map((n) => moduleOf(`m${n}`, Object.fromEntries([...ports('input', n), ...ports('output', n >> 1)]), [])),
);
const named = (stem, n) => Array.from({ length: n }, (_, k) => `${stem}${k}`);
const counted = (kind, n) =>
  kind === 'machine' ? { inputs: named('a', n), outputs: named('b', n) } : { inputs: n, outputs: n };
const sized = (kind, n) => ({ kind, ...counted(kind, n), when: Array(n - 1).fill('true'), module: `m${n}` });

test.each([...PRIMITIVES.keys(), 'instance'])(
  'a %s has its ports on the grid and its edge, however it is turned',
  (kind) => {
    for (const node of COUNTS.flatMap((n) =>
      ORIENTATIONS.map((turn) => ({ name: 'node', ...sized(kind, n), ...turn })),
    )) {
      const { body, ports, symbol, labels } = figureOf(node, model);
      const { inputs, outputs } = portsOf(node, model);
      expect([...ports.keys()]).toEqual([...inputs, ...outputs]);
      expect(new Set([...ports.values()].map(({ at }) => at.join())).size).toBe(ports.size);
      expect(symbol.strokes.map(({ d }) => d).join('')).toMatch(/^M[-\d. A-Zalq]+$/);
      for (const [name, { at, side, isInput }] of ports) {
        const [x, y] = at;
        const inside = {
          left: x - body.x,
          right: body.x + body.width - x,
          top: y - body.y,
          bottom: body.y + body.height - y,
        };
        expect([x % 10, y % 10, inside[side], Math.min(...Object.values(inside))].map(Math.abs)).toEqual([0, 0, 0, 0]);
        expect(isInput).toBe(inputs.includes(name));
      }
      for (const label of labels.filter(({ style }) => style === 'name' || style === 'caption'))
        expect(overlap(labelRect(label), body)).toBe(false);
    }
  },
);

test("an instance's figure follows its module's ports", () => {
  const node = { name: 'u', kind: 'instance', module: 'm1' };
  const before = figureOf(node, model);
  expect(figureOf(node, { ...model, modules: model.modules.map((module) => ({ ...module })) })).toBe(before);
  expect(figureOf(node, modelOf({ ...model.modules[3], name: 'm1' })).ports.size).toBe(6);
});

test('shortening counts characters, and never splits one', () => {
  expect([shorten('🙂🙂🙂🙂', 3, 'start'), shorten('a\nbcd', 3, 'end'), shorten('abc', 3, 'end')]).toEqual([
    '🙂🙂…',
    '…cd',
    'abc',
  ]);
});

test.each([
  ['words', 'a credit comes back '.repeat(30).trim(), ' '],
  ['a script without spaces', '队列'.repeat(200), ''],
])('a long note of %s wraps and loses nothing', (_, text, joint) => {
  const note = { text, at: [0, 0] };
  expect(noteRect(note).width).toBeLessThan(620);
  expect(noteLines(note).join(joint)).toBe(text);
});

test("a note keeps its author's lines and indents", () => {
  expect(noteLines({ text: 'one\n\n  two', at: [0, 0] })).toEqual(['one', '', '  two']);
});
