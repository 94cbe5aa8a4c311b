// Times simulators as whole processes.
import { spawnSync } from 'node:child_process';
import { CLI, stop } from '../../scripts/garland.js';
import { sum } from '../measuring.js';

const ROUNDS = 3;

/** Gives a command's output and the CPU time of all its threads, which other load changes less than the clock. */
export function run(command, args, cwd) {
  const options = { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', '"$@" && times >&2', '-', command, ...args], options);
  if (status !== 0) stop(`${command} failed: ${stderr.slice(-2000)}`);
  // The last two figures of the shell's `times` are the user and system time of its children.
  const times = [...stderr.matchAll(/(\d+)m(\d+)[.,](\d+)s/g)].slice(-2);
  return { stdout, seconds: sum(times.map(([, minutes, whole, part]) => 60 * minutes + Number(`${whole}.${part}`))) };
}

export const garland = (...args) => run(process.execPath, [CLI, ...args, '--json']);

/** A way to run a model: `simulate(cycles)` gives the time taken and the packets delivered. */
export function simulator(model, cycles, ...flags) {
  const simulate = (length) => {
    const { stdout, seconds } = garland('sim', model, '--cycles', String(length), ...flags);
    return { seconds, delivered: sum(Object.values(JSON.parse(stdout).sinks)) };
  };
  return { cycles, simulate };
}

/**
 * The simulators take turns, so that a busy spell of the machine slows all. The best time of each counts.
 * A run of one cycle gives the cost of starting, which is taken off: `start` in CPU time, and `wait` on the clock.
 */
export function measure(...simulators) {
  const best = simulators.map(() => ({ start: Infinity, wait: Infinity, whole: Infinity }));
  for (let round = 0; round < ROUNDS; round++) {
    simulators.forEach(({ simulate, cycles }, k) => {
      const began = performance.now();
      const short = simulate(1);
      best[k].wait = Math.min(best[k].wait, (performance.now() - began) / 1000);
      const long = simulate(cycles + 1);
      best[k].start = Math.min(best[k].start, short.seconds);
      best[k].whole = Math.min(best[k].whole, long.seconds);
      best[k].throughput = long.delivered / (cycles + 1);
    });
  }
  return best.map((result, k) => ({ ...result, rate: simulators[k].cycles / (result.whole - result.start) }));
}
