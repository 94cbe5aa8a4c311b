import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { bursts, withProbe } from '../testing/transactions';

const files = () => ({ 'a.xmas.json': bursts(), 'b.xmas.json': { ...bursts(), constants: { OPEN: 1 } } });

test('sim --stats gives the four figures of a probe, and the rest apart from them', () => {
  const { json, run } = workspace(files());
  const { probes, transactions } = json('sim', 'a.xmas.json', '--cycles', '500', '--stats');
  expect(probes).toEqual({ read: { count: 156, mean: 7.5256410256410255, min: 2, max: 14 } });
  expect(transactions.read).toMatchObject({ closed: 156, throughput: 0.312, open: { max: 3 }, failures: 0 });
  expect(json('sim', 'a.xmas.json', '--cycles', '2', '--stats').probes).toEqual({
    read: { count: 0, mean: null, min: null, max: null },
  });
  expect(run('sim', 'a.xmas.json', '--cycles', '500', '--stats').stdout).toMatch(/^read +7\.53 +2 .* 14$/m);
});

test('sweep compares the probes of two files, in one piece or in shards', () => {
  const { json, run, path } = workspace(files());
  const sweep = ['sweep', 'a.xmas.json', 'b.xmas.json', '--rates', '0.05,0.25', '--cycles', '2000'];
  const whole = json(...sweep, '--plot', 'p99', '--svg', 'p.svg');
  expect(whole.points.map(({ series, saturated }) => [series, saturated])).toEqual([
    ['a, read', false],
    ['a, read', false],
    ['b, read', false],
    ['b, read', true],
  ]);
  expect(readFileSync(path('p.svg'), 'utf8')).toContain('99% latency');
  writeFileSync(
    path('shards'),
    ['1/2', '2/2'].map((shard) => run(...sweep, '--shard', shard, '--jobs', '1', '--json').stdout).join(''),
  );
  expect(json('sweep', '--merge', 'shards')).toEqual(whole);
});

test('sweep ends with status 1 if the probe fails, and with 2 if there is none of that name', () => {
  const { run } = workspace({ 'a.xmas.json': withProbe(bursts(), { within: 3 }) });
  const sweep = (...rest) => run('sweep', 'a.xmas.json', '--param', 'OPEN=2', '--cycles', '200', ...rest);
  expect(sweep()).toMatchObject({ status: 1, stdout: expect.stringContaining('failed: In cycle') });
  expect(sweep('--probe', 'reed')).toMatchObject({ status: 2, stderr: expect.stringContaining('no probe "reed"') });
});
