import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../../testing/cli';
import { modelOf, moduleOf } from '../../testing/models';

const nodes = {
  a: { kind: 'source', emit: [{ class: 'x' }] },
  b: { kind: 'source', emit: [{ class: 'y' }] },
  m: { kind: 'merge' },
  q: { kind: 'queue', size: 'K' },
  k: { kind: 'sink' },
};
const model = {
  ...modelOf(moduleOf('main', nodes, ['a.o > m.i0', 'b.o > m.i1', 'm.o > q.i', 'q.o > k.i'])),
  version: 2,
  constants: { K: 2 },
};
const SWEEP = ['sweep', 'm.xmas.json', '--rates', '0.2,0.8', '--cycles', '1000', '--jobs', '1'];

test('stored curves are shown again, appear in a diff, and go stale with the circuit', () => {
  const { json, run, path } = workspace({ 'm.xmas.json': model });
  const measured = json(...SWEEP, '--detail', '-o', 'kept.xmas.json');
  const stored = json('sweep', 'kept.xmas.json', '--stored');
  expect(stored.saturation).toMatchObject([{ reached: true, stable: 0.2, saturated: 0.8, load: 0.5 }]);
  expect(stored.points).toMatchObject(
    measured.points.map(({ series, offered, packets, percentiles, latency, classes }) => ({
      ...{ series, offered, packets, percentiles, latency: expect.closeTo(latency, 1) },
      classes: classes.map(({ name, rate, p99 }) => ({ name, rate, p99 })),
    })),
  );
  expect(stored.points[0].stale).toBeUndefined();
  expect(run('diff', 'm.xmas.json', 'kept.xmas.json').stdout).toContain('sweep "m"');

  writeFileSync(path('changed.xmas.json'), readFileSync(path('kept.xmas.json'), 'utf8').replace('"K": 2', '"K": 3'));
  const both = json('sweep', 'kept.xmas.json', 'changed.xmas.json', '--stored');
  expect(both.points.map(({ series, stale }) => [series, stale]).slice(1, 3)).toEqual([
    ['m', undefined],
    ['changed, m', true],
  ]);
  expect(run('sweep', 'm.xmas.json', '--stored')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no stored sweep'),
  });
});

test('shards with details merge into the whole, and a plain sweep keeps its columns', () => {
  const { json, run, path } = workspace({ 'm.xmas.json': model });
  const parts = ['1/2', '2/2'].map((shard) => run(...SWEEP, '--detail', '--shard', shard, '--json').stdout);
  writeFileSync(path('shards'), parts.join(''));
  expect(json('sweep', '--merge', 'shards', '--matrix', 'f.csv')).toEqual(json(...SWEEP, '--detail'));
  expect(readFileSync(path('f.csv'), 'utf8')).toMatch(/^m,0\.8,b,k,500,0\.5,/m);
  run(...SWEEP, '--csv', 'p.csv');
  expect(readFileSync(path('p.csv'), 'utf8').split('\r\n')[0]).toBe(
    'series,offered,accepted,latency,margin,predicted,packets,saturated,deadlock,stuck',
  );
});

test('sim gives the matrix of a run', () => {
  const { json, path } = workspace({ 'm.xmas.json': model });
  const { matrix } = json('sim', 'm.xmas.json', '--cycles', '1000', '--stats', '--matrix', 'm.csv');
  // The two take turns, so a packet waits a cycle for the merge and then spends one in the queue.
  expect(matrix).toEqual({
    sources: ['a', 'b'],
    destinations: ['k'],
    latency: [[expect.closeTo(2, 2)], [2]],
    rate: [[0.5], [0.499]],
  });
  expect(readFileSync(path('m.csv'), 'utf8')).toContain('b,k,499,0.499,2,2');
});

test.each(['1', '2'])('an error at a point names its file and values, on %s threads', (jobs) => {
  const { run } = workspace({ 'm.xmas.json': model });
  const sweep = (...rest) => run('sweep', 'm.xmas.json', '--rates', '0.2', '--cycles', '100', '--jobs', jobs, ...rest);
  expect(sweep('--param', 'K=2,-1,3')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^m\.xmas\.json, K=-1: error at q/),
  });
  expect(sweep('--param', 'K=2,3', '--class', 'kind')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^m\.xmas\.json, K=[23]: .*no field "kind"/),
  });
});

test('sim has the terminals of a generated network in the order of their numbers', () => {
  const { json, run } = workspace();
  run('generate', 'mesh', '--set', 'width=2', '--set', 'height=2', '-o', 'm.xmas.json');
  const { matrix } = json('sim', 'm.xmas.json', '--cycles', '500', '--stats');
  expect(matrix.sources).toEqual(['r0_0', 'r1_0', 'r0_1', 'r1_1']);
});
