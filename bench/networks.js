// Times a sweep of the default 8×8 mesh, and the life of a 32×32 one. The method is in docs/benchmarks.md.
import { join } from 'node:path';
import { temporaryFolder } from '../scripts/garland.js';
import { describeMachine, fastestOf, sum, timeGarland } from './measuring.js';

const SWEEP_SECONDS = 5;
const ROUNDS = 3;

const folder = temporaryFolder();
const inFolder = (word) => (word.endsWith('.xmas.json') ? join(folder, word) : word);

function time(label, command, rounds = 1) {
  const best = fastestOf(rounds, () => timeGarland(...command.split(' ').map(inFolder)));
  console.log(`${label.padEnd(36)}${best.seconds.toFixed(1).padStart(6)} s${best.cpu.toFixed(1).padStart(7)} s of CPU`);
  return best;
}

console.log(describeMachine());
time('8×8: generate', 'generate mesh --set width=8 --set height=8 -o 8.xmas.json');
const points = 'sweep 8.xmas.json --rates 0.05:0.5:0.05 --cycles 20000';
time('8×8: ten points, one thread', `${points} --jobs 1`, ROUNDS);
const sweep = time('8×8: ten points, all cores', points, ROUNDS);
time('32×32: generate', 'generate mesh --set width=32 --set height=32 --set rate=0.05 -o 32.xmas.json');
time('32×32: check', 'check 32.xmas.json');
const { result } = time('32×32: 2,000 cycles', 'sim 32.xmas.json --cycles 2000');
const delivered = sum(Object.values(result.sinks));
console.log(`It delivered ${delivered} of about ${1024 * 0.05 * 2000} packets.`);
process.exitCode = sweep.seconds < SWEEP_SECONDS ? 0 : 1;
