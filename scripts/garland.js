// What the scripts and the benchmarks share: paths in the project, and the built command line.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const CLI = fromRoot('dist/cli/garland.js');

export function stop(message) {
  console.error(message);
  process.exit(2);
}

/** A folder that is removed when the process ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'garland-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  return folder;
}

/** The command line's flags that set these parameters. */
export function setFlags(settings) {
  return Object.entries(settings).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
}

/** Runs a command for its JSON report. The status 1 is a finding, such as a problem in the model, and has a report too. */
export function garlandJson(...args) {
  const options = { encoding: 'utf8', maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args, '--json'], options);
  if (status > 1 || !stdout) stop(`garland ${args.join(' ')} failed: ${stderr.slice(-2000)}`);
  return JSON.parse(stdout);
}
