import { expect, test } from 'vitest';
import { emptyModel } from '../model/model';
import { addMarker, changeMarker, moveRow } from './waves';

const rows = [{ channel: 'a' }, { group: 'G', compact: true }, { channel: 'b' }, { group: 'H' }, { channel: 'c' }];
const order = (list) => list.map(({ channel, group }) => channel ?? group).join('');

test('a folded group moves with its members, and an open one alone', () => {
  expect(order(moveRow(rows, 1, 5))).toBe('aHcGb');
  expect(order(moveRow(rows, 3, 0))).toBe('HaGbc');
  expect(moveRow(rows, 1, 3)).toBe(rows);
});

test('markers stay in order of time, one to a cycle', () => {
  const model = [9, 2, 9].reduce(addMarker, emptyModel());
  expect(model.markers).toEqual([
    { label: 'M2', cycle: 2 },
    { label: 'M1', cycle: 9 },
  ]);
  expect(changeMarker(changeMarker(model, 0), 0)).toEqual(emptyModel());
});
