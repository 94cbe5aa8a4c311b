import { expect, test } from 'vitest';
import { chain } from '../testing/models';
import { partOf, partsOf, untimedPartsOf } from './kinds';
import { compileTyped } from './typedDesign';

const networkWith = (node, more = {}) =>
  compileTyped({ ...chain([{ kind: 'source' }, node, { kind: 'sink' }]), ...more }).network;
const gap = (text) => ({ foreign: `${text}, which the proof rules do not cover` });

test('a clock turns off the timed rules alone', () => {
  const network = networkWith({ kind: 'queue', size: 2 }, { clocks: [{ name: 'slow', period: 2 }] });
  expect(partsOf(network)).toEqual(gap('the model has "clocks"'));
  expect(partOf(network.nodes[1])).toBeUndefined();
  expect(untimedPartsOf(network).parts[1]).toMatchObject({ kind: 'queue', size: 2 });
});

test.each([
  [
    { kind: 'link', delay: 2, capacity: 3 },
    { kind: 'queue', size: 3 },
  ],
  [{ kind: 'link', delay: 0, capacity: 0 }, { kind: 'function' }],
  [{ kind: 'dual-edge' }, { kind: 'queue', size: 2 }],
  [
    { kind: 'synchroniser', size: 5 },
    { kind: 'queue', size: 5 },
  ],
])('only the untimed rules cover %j', (node, part) => {
  const network = networkWith(node);
  expect(partsOf(network)).toEqual(gap(`n1 is a ${node.kind}`));
  expect(untimedPartsOf(network).parts[1]).toMatchObject(part);
});

test('a synchroniser that gets stuck is no queue', () => {
  expect(untimedPartsOf(networkWith({ kind: 'synchroniser', stuckAfter: 3 }))).toEqual(gap('n1 is a synchroniser'));
});

test('a field that is added to a node at run time leaves the proofs on', () => {
  const { nodes } = networkWith({ kind: 'queue', size: 2 });
  expect(partOf({ ...nodes[1], colour: 'red' })).toMatchObject({ kind: 'queue' });
});
