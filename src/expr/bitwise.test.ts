import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { chain, designOf, transfersOf } from '../testing/models';

test.each([
  ['x := 1 | 6 xor 3 & 1 << 1 + 0', 5],
  ['x := ~xor & 0xff', 250],
  ['x := -xor >> 1', -3],
  ['x := xor xor 2 ^ 2', 1],
  ['x := xor & 4 == 4 ? 1 : 0', 1],
])('%s gives %i where the field xor is 5', (apply, x) => {
  const design = designOf(
    chain([{ kind: 'source', emit: [{ xor: 5 }] }, { kind: 'function', apply }, { kind: 'sink' }]),
  );
  expect(transfersOf(design, ['c1'], 1)[0].packets[0].x).toBe(x);
});

test.each([
  ['x := 1 << n - 1', /by 0 to 63 bits, but this reaches -1/],
  ['x := 1 >> 64', /reaches 64/],
  ['x := 1 << 11 * n', /outgrow 32 bits/],
  ['x := n & 1 ? 1 : 0', /joined with &&/],
])('%s is refused', (apply, message) => {
  const model = chain([{ kind: 'source', emit: 'n in [0..3]' }, { kind: 'function', apply }, { kind: 'sink' }]);
  expect(compile(model).problems[0].message).toMatch(message);
});
