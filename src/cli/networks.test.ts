import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, workspace } from '../testing/cli';

const SWEEP = ['sweep', 'net.xmas.json', '--rates', '0.1:0.9:0.4', '--param', 'depth=1,4', '--cycles', '500', '--json'];
const SHARD = [...SWEEP, '--jobs', '1', '--shard'];
const hasParallel = /^GNU parallel/.test(spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout ?? '');

test('shards merge to exactly the unsplit sweep, which threads do not change either', () => {
  const { run, path } = workspace();
  expect(run('generate', 'mesh', '--set', 'width=2', '--set', 'height=2', '-o', 'net.xmas.json').status).toBe(0);
  const whole = run(...SWEEP, '--jobs', '2', '--csv', 'whole.csv').stdout;
  expect(JSON.parse(whole).points).toMatchObject({
    length: 6,
    0: { offered: 0.1, saturated: false },
    2: { offered: 0.9, saturated: true },
  });

  const lines = ['2/2', '1/2'].map((part) => run(...SHARD, part).stdout).join('');
  writeFileSync(path('shards.json'), lines);
  expect(run('sweep', '--merge', 'shards.json', '--json', '--csv', 'merged.csv').stdout).toBe(whole);
  expect(readFileSync(path('merged.csv'), 'utf8')).toBe(readFileSync(path('whole.csv'), 'utf8'));

  writeFileSync(path('one.json'), lines.split('\n')[0]);
  expect(run('sweep', '--merge', 'one.json')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Shard [12]\/2 is missing/),
  });
});

test.runIf(hasParallel)('GNU parallel runs the shards, as in the manual', () => {
  const { run, path } = workspace();
  run('generate', 'mesh', '--set', 'width=2', '--set', 'height=2', '-o', 'net.xmas.json');
  const command = [process.execPath, fromRoot('dist/cli/garland.js'), ...SHARD, '{}/2'];
  const { stdout } = spawnSync('parallel', ['-q', ...command, ':::', '2', '1'], { cwd: path('.') });
  writeFileSync(path('shards.json'), stdout);
  const merged = run('sweep', '--merge', 'shards.json', '--json');
  expect(merged).toMatchObject({ status: 0, stdout: run(...SWEEP).stdout });
});

test('a ring without a dateline fails the routing check', () => {
  const { run, json } = workspace();
  run('generate', 'ring', '--set', 'vcs=1', '--set', 'routing=clockwise', '-o', 'net.xmas.json');
  expect(json('routes', 'net.xmas.json')).toMatchObject({
    status: 1,
    failed: 0,
    cycle: { length: 8 },
    evacuation: { outcome: 'deadlock' },
  });
});

test('sim calls flits flits, and its JSON counts the transfers into each sink', () => {
  const { run } = workspace();
  const settings = ['width=3', 'height=3', 'flits=4'].flatMap((setting) => ['--set', setting]);
  run(
    'generate',
    'mesh',
    ...settings,
    '--trace',
    fromRoot('src/testing/cases/one-wormhole.csv'),
    '-o',
    'net.xmas.json',
  );
  const sim = ['sim', 'net.xmas.json', '--cycles', '100', '--stats'];
  const { sinks, latency } = JSON.parse(run(...sim, '--json').stdout);
  expect(sinks['r2_2.snk']).toBe(4);
  expect(latency.all).toMatchObject({ packets: 1, mean: 8 });
  expect(run(...sim).stdout).toMatch(/Sink +Flits.*backlog/s);
});

test('sim counts ticks in a model with clocks, and its CSV file names their range', () => {
  const { run, path } = workspace();
  const range = ['--from', '10', '--cycles', '100'];
  const { stdout } = run('sim', fromRoot('examples/gals.xmas.json'), ...range, '--stats', '--csv', 'out.csv');
  expect(stdout).toMatch(/100 ticks.*Per tick.*From tick 10 on.*Latency in ticks/s);
  expect(stdout).not.toContain('cycle');
  expect(readFileSync(path('out.csv'), 'utf8').split('\r\n')[1]).toMatch(/,90,10,99,tick$/);
});

test("a transfer that waits for its clock's edge is not idle, though the JSON's counts still add up", () => {
  const { run, path } = workspace();
  const command = ['sim', fromRoot('examples/gals.xmas.json'), '--cycles', '100', '--stats'];
  expect(run(...command, '--csv', 'out.csv').stdout).toMatch(/^in +18 +64 +0 +36\.0% +64\.0%$/m);
  expect(readFileSync(path('out.csv'), 'utf8')).toContain('channel,in,,18,64,0,0.36,0.64,');
  expect(JSON.parse(run(...command, '--json').stdout).channels.in).toEqual({ transfers: 18, stalls: 64, idle: 18 });
});

test('regenerate keeps edits, and writes nothing that loses one unless it is forced', () => {
  const { run, json, path } = workspace();
  run('generate', 'mesh', '--set', 'width=3', '--set', 'height=2', '-o', 'net.xmas.json');
  const read = (name: string): string => readFileSync(path(name), 'utf8');
  const edited = read('net.xmas.json').replace('"X": 2, "Y": 1, "depth": "depth"', '"X": 2, "Y": 1, "depth": 8');
  writeFileSync(path('net.xmas.json'), edited);
  const what = 'In mesh: node router2_1, depth: depth → 8';
  expect(json('regenerate', 'net.xmas.json', '--set', 'width=4', '-o', 'wide.xmas.json')).toMatchObject({
    status: 0,
    settings: [{ setting: 'width', before: 3, after: 4 }],
    kept: [what],
    written: true,
  });
  expect(read('wide.xmas.json')).toContain('"X": 2, "Y": 1, "depth": 8');

  const narrow = ['regenerate', 'net.xmas.json', '--set', 'width=2', '-o', 'net.xmas.json'];
  expect(json(...narrow)).toMatchObject({ status: 1, lost: [{ what, why: 'The node router2_1 is gone.' }] });
  expect(read('net.xmas.json')).toBe(edited);
  expect(run(...narrow, '--force').status).toBe(0);
  expect(read('net.xmas.json')).toContain('2×2 mesh');

  expect(run('generate', 'torus', '--endpoint', 'net.xmas.json:endpoint', '-o', 'own.xmas.json').status).toBe(0);
  expect(run('generate', 'torus', '--endpoint', 'net.xmas.json:router', '-o', 'own.xmas.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('It needs an output "tx"'),
  });
});
