import { expect, test } from 'vitest';
import { generate } from '../noc/generate/generate';
import { Simulation } from '../sim/simulation';
import { recordWaves } from '../sim/waveTable';
import { conformanceFile, designOf, loadModel } from '../testing/models';
import { compositesOf, memberPathsOf, signalsOf } from './signals';
import { emptyModel } from '../model/model';
import { addMarker, changeMarker, moveRow, rowsOf } from './waves';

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

const crossbar = loadModel(conformanceFile('v2/crossbar.xmas.json'));
const credited = loadModel(conformanceFile('v2/credited-row.xmas.json'));
const pathsOf = (rows) => rows.map(({ channel, queue }) => channel ?? queue);

test('automatic rows show the first copies of an array, and follow the constants', () => {
  expect(pathsOf(rowsOf(crossbar))).toEqual(expect.arrayContaining(['made[2]', 'leave[3]', 'q[0]', 'cross[0][1]']));
  const small = pathsOf(rowsOf({ ...crossbar, constants: { N: 1, M: 1 } }));
  expect(small.toSorted()).toEqual(['cross[0][0]', 'enter[0]', 'head[0]', 'leave[0]', 'made[0]', 'q[0]']);
  expect(pathsOf(rowsOf(credited))).not.toContain('direct');
});

test('the signals are those of the compiled network, and a bundle stands for its members', () => {
  const design = designOf(credited);
  const channels = signalsOf(credited).flatMap(({ channel }) => channel ?? []);
  expect(channels.toSorted()).toEqual([...design.network.channelsByPath.keys()].toSorted());
  expect(pathsOf(compositesOf(credited).arrays.get('link[*]'))).toEqual(['link[1]', 'link[2]']);
  const members = ['flit', 'credit[0]', 'credit[1]'].map((member) => `hop[2].before:${member}`);
  expect(memberPathsOf(credited, 'hop[2].before')).toEqual(members);
  expect(memberPathsOf(credited, 'first.d')).toBeUndefined();
  const { rows } = recordWaves(new Simulation(design), [{ channel: 'hop[2].before' }], 2);
  expect(rows.map(({ row }) => row.channel)).toEqual(members);
});

test.each([
  ['mesh', { width: 4, height: 4 }, ['from_r0_0', 'to_r0_0'], 16],
  ['ring', { nodes: 4 }, ['from_r0', 'to_r0'], 8],
])('a generated %s shows what its endpoints send and receive', (kind, settings, first, count) => {
  const paths = pathsOf(rowsOf(generate({ kind, settings })));
  expect(paths.slice(0, 2)).toEqual(first);
  expect(paths.filter((path) => /^(from|to)_/.test(path))).toHaveLength(count);
});
