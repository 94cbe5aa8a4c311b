import { expect, test } from 'vitest';
import { drawnCapacity } from './values';

test("a node without a size has its own kind's default", () => {
  const nodes = [{ kind: 'queue' }, { kind: 'synchroniser' }, { kind: 'synchroniser', size: 8 }];
  expect(nodes.map(drawnCapacity)).toEqual([2, 4, 8]);
});
