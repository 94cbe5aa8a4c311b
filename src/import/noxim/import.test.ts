import { expect, test } from 'vitest';
import { errorsOf, NOXIM, open, refusal } from '../../testing/imports';

test('a table opens as a mesh with its flows, and says what it assumed', () => {
  const { model, notes } = open(NOXIM);
  expect(model.generator).toMatchObject({ kind: 'mesh', flows: NOXIM.table, settings: { flits: 8, depth: 4 } });
  expect(errorsOf(model)).toEqual([]);
  expect(notes.join('\n')).toMatch(/^Took 3 flows[^]*^Assumed a mesh of 3×2 routers, as a comment[^]*^Differs/m);
});

test.each([
  ['t.txt', '0 8 0.05\n3 5 0.01\n', 3, 3],
  ['t.txt', '0 9 5e-2\n', 4, 4],
  ['t.txt', '% src dst\n0 1\n', 2, 2],
  ['t.txt', '% 2x2 is too small\n0 4 0.1\n', 3, 3],
  ['mesh5x2.txt', '0 4 0.1\n', 5, 2],
  ['mesh5x2.txt', '% A 2 x 3 mesh\r\n0\t4\t0.1\r\n', 2, 3],
])('%s with %j is for %i×%i routers', (name, text, width, height) => {
  expect(open({ [name]: text }).model.generator.settings).toMatchObject({ width, height });
});

test('whole numbers alone could be links or a trace, so they are not taken for a table', () => {
  for (const text of ['0 1\n1 2\n', '0 1 1\n1 2 3\n']) expect(refusal({ t: text })).toContain('network generator');
});

test('a faulty row is refused with its line', () => {
  expect(refusal({ t: '% flows\n0 1 0.1\n2 three 0.1\n' })).toMatch(/^t: Line 3/i);
});
