// Times a sweep of the default 8×8 mesh, and the life of a 32×32 one. The method is in docs/benchmarks.md.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../dist/cli/garland.js', import.meta.url));
const SWEEP_SECONDS = 5;
const ROUNDS = 3;
/** Makes the process tell the CPU time of all its threads, which means more than the clock on a busy machine. */
const METER = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.log(Object.values(process.cpuUsage()).reduce((a, b) => a + b) / 1e6));`;

const cwd = mkdtempSync(join(tmpdir(), 'garland-bench-'));

function time(label, command, rounds = 1) {
  const runs = Array.from({ length: rounds }, () => {
    const start = performance.now();
    const args = ['--import', METER, CLI, ...command.split(' '), '--json'];
    const [json, cpu] = execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }).split('\n');
    return { seconds: (performance.now() - start) / 1000, cpu: Number(cpu), result: JSON.parse(json) };
  });
  const best = runs.reduce((a, b) => (b.seconds < a.seconds ? b : a));
  console.log(`${label.padEnd(36)}${best.seconds.toFixed(1).padStart(6)} s${best.cpu.toFixed(1).padStart(7)} s of CPU`);
  return best;
}

try {
  console.log(`${availableParallelism()} cores, load average ${loadavg()[0].toFixed(1)}`);
  time('8×8: generate', 'generate mesh --set width=8 --set height=8 -o 8.xmas.json');
  const points = 'sweep 8.xmas.json --rates 0.05:0.5:0.05 --cycles 20000';
  time('8×8: ten points, one thread', `${points} --jobs 1`, ROUNDS);
  const sweep = time('8×8: ten points, all cores', points, ROUNDS);
  time('32×32: generate', 'generate mesh --set width=32 --set height=32 --set rate=0.05 -o 32.xmas.json');
  time('32×32: check', 'check 32.xmas.json');
  const { result } = time('32×32: 2,000 cycles', 'sim 32.xmas.json --cycles 2000');
  const delivered = Object.values(result.sinks).reduce((a, b) => a + b);
  console.log(`It delivered ${delivered} of about ${1024 * 0.05 * 2000} packets.`);
  process.exitCode = sweep.seconds < SWEEP_SECONDS ? 0 : 1;
} finally {
  rmSync(cwd, { recursive: true });
}
