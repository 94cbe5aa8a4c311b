// Runs the built command line as a user would. `npm test` builds it first.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const CLI = fromRoot('dist/cli/garland.js');

/** A folder that lasts for one test, holding the given texts and models, with ways to run `garland` in it. */
export function workspace(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'garland-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const path = (name) => join(cwd, name);
  for (const [name, content] of Object.entries(files))
    writeFileSync(path(name), typeof content === 'string' ? content : JSON.stringify(content));

  const run = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8', timeout: 300_000 });
  const json = (...args) => {
    const { status, stdout } = run(...args, '--json');
    return { status, ...JSON.parse(stdout) };
  };
  /** Runs a line of the shell, in which `garland` is the command line. */
  const shell = (line) => {
    const script = `garland() { "$NODE" "$CLI" "$@"; }; ${line}`;
    const env = { ...process.env, NODE: process.execPath, CLI };
    return spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8', timeout: 60_000 });
  };
  /** The process ends with the test. */
  const start = (...args) => {
    const child = spawn(process.execPath, [CLI, ...args], { cwd });
    onTestFinished(() => void child.kill());
    return child;
  };
  /** Gives the address that the server prints. The server ends with the test. */
  const serve = (...args) =>
    new Promise<URL>((resolve, reject) => {
      const server = start(...args);
      server.stdout.once('data', (text) => resolve(new URL(String(text).match(/http\S+/)[0])));
      server.once('exit', () => reject(new Error(String(server.stderr.read()))));
    });
  return { path, run, json, shell, start, serve };
}
