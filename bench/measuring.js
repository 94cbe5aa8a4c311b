// What the benchmarks share: timing a command, and loading the sources that the command line does not expose.
import { spawnSync } from 'node:child_process';
import { cpus, loadavg } from 'node:os';
import { pathToFileURL } from 'node:url';
import { CLI, fromRoot, stop } from '../scripts/garland.js';

export const MESH = fromRoot('bench/baseline/mesh8.xmas.json');

/** Makes a process print what all its threads have used, as the last line of its standard error. */
const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('\\n' + JSON.stringify(process.resourceUsage())));`;

export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export function describeMachine() {
  return `${cpus()[0]?.model}, ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.versions.node}`;
}

/** Gives a command's JSON report, its time on the clock, its peak memory, and its CPU time, which other load changes less. */
export function timeGarland(...args) {
  const start = performance.now();
  const command = ['--import', REPORT_USAGE, CLI, ...args, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: Infinity });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) stop(`garland ${args.join(' ')} failed: ${stderr.slice(-2000)}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
  return { seconds, cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, result: JSON.parse(stdout) };
}

export function fastestOf(rounds, measure) {
  return times(rounds, measure).reduce((best, round) => (round.seconds < best.seconds ? round : best));
}

/** The editor's engine. It is bundled in a process of its own, so that the bundler's memory is not counted. */
export async function loadEngine() {
  const vite = fromRoot('node_modules/vite/bin/vite.js');
  const args = ['build', '--ssr', 'src/worker/engine.ts', '--outDir', 'dist/bench', '--logLevel', 'error'];
  const { status } = spawnSync(process.execPath, [vite, ...args], { cwd: fromRoot(''), stdio: 'inherit' });
  if (status !== 0) stop('The engine could not be bundled.');
  const { Engine } = await import(pathToFileURL(fromRoot('dist/bench/engine.js')));
  const engine = new Engine();
  await engine.loadQuestions();
  return engine;
}
