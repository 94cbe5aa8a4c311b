import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../../testing/cli';
import { chain } from '../../testing/models';

const files = { 'm.json': chain([{ kind: 'source' }, { kind: 'queue' }, { kind: 'sink' }]) };

test.each([
  'export m.json --format garland -o',
  'export m.json --format dot -o',
  'generate ring -o',
  'size m.json -o',
  'sim m.json --cycles 5 --csv',
  'sim m.json --cycles 5 --vcd',
])('%s /dev/stdout prints the file alone, and the report on standard error', (line) => {
  const { run, path } = workspace(files);
  const toFile = run(...line.split(' '), 'out');
  const { status, stdout, stderr } = run(...line.split(' '), '/dev/stdout');
  expect(status).toBe(0);
  expect(stdout).toBe(readFileSync(path('out'), 'utf8'));
  expect(stderr).toBe(toFile.stdout.replace('Wrote out', 'Wrote /dev/stdout'));
});

test('the report follows a trace, and --json follows any file', () => {
  const { run } = workspace(files);
  expect(run('sim', 'm.json', '--cycles', '2', '--trace', '/dev/stdout').stdout).toMatch(/\}\nm\.json: 2 cycles/);
  const { stdout } = run('export', 'm.json', '--format', 'dot', '-o', '/dev/stdout', '--json');
  expect(stdout).toMatch(/\}\n\{"files":\["\/dev\/stdout"\]\}\n$/);
});
