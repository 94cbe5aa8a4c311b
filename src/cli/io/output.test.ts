import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, workspace } from '../../testing/cli';
import { canLink, hasDevFull, isPosix } from '../../testing/platform';

const MODEL = fromRoot('examples/credit-loop.xmas.json');
const FOR_EVER = '1e12';
/** Lets a file grow to 512 bytes, as a disk that fills up would. */
const SMALL_DISK = 'ulimit -f 1;';

const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(`${folder}/${name}`, 'utf8')]),
  );

function expectFailedWrite(line) {
  const { status, stderr } = workspace().shell(line);
  expect(stderr).toMatch(/^Standard output: The (disk is full|file is larger than the system allows)\.\n$/);
  expect(status).toBe(2);
}

const posixTest = test.runIf(isPosix);

test.runIf(hasDevFull).each([`check ${MODEL}`, `check ${MODEL} --json`, '--help'])(
  'standard output on a full disk is an error: %#',
  (command) => expectFailedWrite(`garland ${command} > /dev/full`),
);

posixTest('standard output on a disk that fills up is an error', () => {
  expectFailedWrite(`${SMALL_DISK} garland sim ${MODEL} --cycles 100 --stats --json > out`);
});

posixTest('a reader that stops early ends a trace quietly', () => {
  const line = `(garland sim ${MODEL} --cycles ${FOR_EVER} --trace /dev/stdout; echo $? >&2) | head -1`;
  const { stdout, stderr } = workspace().shell(line);
  expect(JSON.parse(stdout).cycle).toBe(0);
  expect(stderr).toBe('0\n');
});

posixTest('after the reader has gone, other files are still written whole', () => {
  const { shell, path } = workspace();
  shell(`garland sim ${MODEL} --cycles 20000 --trace /dev/stdout --vcd cut.vcd | head -1`);
  shell(`garland sim ${MODEL} --cycles 20000 --vcd whole.vcd`);
  expect(readFileSync(path('cut.vcd'), 'utf8')).toBe(readFileSync(path('whole.vcd'), 'utf8'));
});

posixTest('a trace and the report follow each other on standard output, be it a file or a socket', () => {
  const { shell, run, path } = workspace();
  shell(`garland sim ${MODEL} --cycles 3 --trace /dev/stdout --json > out`);
  const { stdout } = run('sim', MODEL, '--cycles', '3', '--trace', '/dev/stdout', '--json');
  const lines = stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { cycle: 0 },
    { cycle: 1 },
    { cycle: 2 },
    { cycles: 3 },
  ]);
  expect(readFileSync(path('out'), 'utf8')).toBe(stdout);
});

posixTest.each(['SIGINT', 'SIGTERM', 'SIGKILL'])('%s ends a run, and leaves only the old file', async (signal) => {
  const { start, path } = workspace({ 'run.vcd': 'old' });
  const child = start('sim', MODEL, '--cycles', FOR_EVER, '--vcd', 'run.vcd', '--trace', '/dev/fd/1');
  // Once the trace flows, the other file is being written too.
  await once(child.stdout, 'data');
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(contentsOf(path('.'))).toEqual({ 'run.vcd': 'old' });
});

posixTest('a failed RTL export leaves the old files as they were', () => {
  const { run, shell, path, json } = workspace();
  const { files } = json('export', MODEL, '--format', 'rtl', '-o', 'rtl');
  const again = ['export', MODEL, '--format', 'rtl', '-o', 'rtl', '--set', 'k=5', '--cycles', '20000'];
  const before = contentsOf(path('rtl'));
  expect(shell(`ulimit -f 40; garland ${again.join(' ')}`).stderr).toContain('larger than the system allows');
  expect(contentsOf(path('rtl'))).toEqual(before);

  rmSync(path(files.at(-1)));
  mkdirSync(path(files.at(-1)));
  const rest = contentsOf(path('rtl'));
  expect(run(...again)).toMatchObject({ status: 2, stderr: `${files.at(-1)}: It is a folder.\n` });
  expect(contentsOf(path('rtl'))).toEqual(rest);

  rmSync(path(files.at(-1)), { recursive: true });
  expect(run(...again).status).toBe(0);
  expect(Object.keys(contentsOf(path('rtl')))).toEqual(Object.keys(before));
  expect(contentsOf(path('rtl'))).not.toEqual(before);
});

posixTest.each([0o600, 0o666, 0o750])('overwriting keeps the mode %i', (mode) => {
  const { run, path } = workspace({ 'a.json': 'old', 'b.vcd': 'old' });
  for (const name of ['a.json', 'b.vcd']) chmodSync(path(name), mode);
  run('export', MODEL, '--format', 'garland', '-o', 'a.json');
  run('sim', MODEL, '--cycles', '3', '--vcd', 'b.vcd');
  for (const name of ['a.json', 'b.vcd']) {
    expect(readFileSync(path(name), 'utf8')).not.toBe('old');
    expect(statSync(path(name)).mode & 0o777).toBe(mode);
  }
});

test.runIf(isPosix && canLink())('a symbolic link stays one, whether or not its file is there', () => {
  const { run, path } = workspace({ there: 'old' });
  chmodSync(path('there'), 0o640);
  for (const name of ['there', 'missing']) {
    symlinkSync(name, path(`${name}.link`));
    expect(run('export', MODEL, '--format', 'garland', '-o', `${name}.link`).status).toBe(0);
    expect(lstatSync(path(`${name}.link`)).isSymbolicLink()).toBe(true);
    expect(readFileSync(path(name), 'utf8')).toContain('"format": "garland"');
  }
  expect(statSync(path('there')).mode & 0o777).toBe(0o640);
});

test.runIf(canLink())('two outputs cannot reach one file through a linked folder', () => {
  const { run, path } = workspace();
  symlinkSync('.', path('here'));
  const { stderr } = run('sim', MODEL, '--cycles', '3', '--trace', 'out', '--vcd', 'here/out');
  expect(stderr).toBe('here/out: Two outputs have this name.\n');
  expect(existsSync(path('out'))).toBe(false);
});
