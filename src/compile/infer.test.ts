import { expect, test } from 'vitest';
import { designOf, modelOf, moduleOf } from '../testing/models';

test('inputs that share a condition each bring their own packets', () => {
  const from = (v) => ({ kind: 'source', emit: [{ thread: 0, v }] });
  const nodes = {
    a: from(1),
    b: from(2),
    mask: { kind: 'source', emit: [{ ready: 1 }] },
    t: { kind: 'threads', inputs: 2 },
    snk: { kind: 'sink' },
    room: { kind: 'sink' },
  };
  const links = ['t.o > snk.i', 'a.o > t.i0', 'b.o > t.i1', 'mask.o > t.ready', 't.room > room.i'];
  expect(designOf(modelOf(moduleOf('main', nodes, links))).types[0].fields[1]).toMatchObject({ lo: 1n, hi: 2n });
});
