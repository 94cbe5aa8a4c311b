// Times Garland's engine against Verilator on the same 8×8 mesh. The method is in docs/benchmarks.md.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CYCLES = 300_000;
const ROUNDS = 5;
const NODES = 64;
/** Packets per node and cycle, as in the model's sources. */
const LOAD = 0.2;
const TOLERANCE = 0.01;

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const CLI = fromRoot('dist/cli/garland.js');
const MODEL = fromRoot('bench/baseline/mesh8.xmas.json');
const SOURCES = ['mesh.sv', 'main.cpp'].map((name) => fromRoot(`bench/baseline/${name}`));
const VERILATOR_FLAGS = [
  ...['--cc', '--exe', '--build', '-j', '2', '-O3', '--x-assign', 'fast', '--x-initial', 'fast'],
  ...['--output-split', '5000', '--output-split-cfuncs', '1000', '-Wno-fatal', '-MAKEFLAGS', 'OPT_FAST=-O2'],
  ...['--top-module', 'mesh', `-GRATE=${Math.round(LOAD * 65536)}`],
];

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function stop(message) {
  console.error(message);
  process.exit(2);
}

function run(command, args) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (status !== 0) stop(`${command} failed: ${error?.message ?? stderr.slice(-2000)}`);
  return { stdout, seconds: (performance.now() - start) / 1000 };
}

/** The build is kept for as long as Verilator, its flags and the sources stay the same. */
function buildBaseline(version) {
  const hash = createHash('sha256');
  for (const part of [version, ...VERILATOR_FLAGS, ...SOURCES.map((path) => readFileSync(path))]) hash.update(part);
  const folder = fromRoot(`node_modules/.cache/garland-bench/${hash.digest('hex').slice(0, 16)}`);
  const program = join(folder, 'Vmesh');
  if (!existsSync(program)) {
    console.log('Building the baseline with Verilator…');
    mkdirSync(folder, { recursive: true });
    const { seconds } = run('verilator', [...VERILATOR_FLAGS, '--Mdir', folder, ...SOURCES]);
    console.log(`Built in ${seconds.toFixed(0)} s.`);
  }
  return program;
}

function garland(cycles) {
  const { stdout, seconds } = run(process.execPath, [CLI, 'sim', MODEL, '--cycles', String(cycles), '--json']);
  return { seconds, delivered: sum(Object.values(JSON.parse(stdout).sinks)) };
}

function verilated(program, cycles) {
  const { stdout, seconds } = run(program, [String(cycles)]);
  return { seconds, delivered: sum(stdout.match(/^\d+/gm).map(Number)) };
}

/** The engines take turns, so that a busy spell of the machine slows both. The best time of each counts. */
function measure(engines) {
  const best = engines.map(({ name }) => ({ name, start: Infinity, whole: Infinity, delivered: 0 }));
  for (let round = 0; round < ROUNDS; round++) {
    engines.forEach(({ simulate }, k) => {
      const [short, long] = [simulate(1), simulate(CYCLES + 1)];
      best[k].start = Math.min(best[k].start, short.seconds);
      best[k].whole = Math.min(best[k].whole, long.seconds);
      best[k].delivered = long.delivered;
    });
  }
  return best.map((result) => ({ ...result, rate: CYCLES / (result.whole - result.start) }));
}

function printTable(results) {
  const row = (name, ...cells) => console.log(name.padEnd(18) + cells.map((cell) => cell.padStart(20)).join(''));
  row('Engine', 'Thousand cycles/s', 'Start-up, s', 'Packets delivered');
  for (const { name, rate, start, delivered } of results)
    row(name, (rate / 1000).toFixed(1), start.toFixed(3), String(delivered));
}

if (!existsSync(CLI)) stop('The command line has not been built. Run "npm run bench", which builds it.');
const { stdout: version, error } = spawnSync('verilator', ['--version'], { encoding: 'utf8' });
if (error) stop('The benchmark needs Verilator 5, make and a C++ compiler. On Debian: apt install verilator make g++');

const program = buildBaseline(version);
console.log(`8×8 mesh at load ${LOAD}, ${CYCLES} cycles, best of ${ROUNDS}`);
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
const results = measure([
  { name: 'Garland', simulate: garland },
  { name: version.split(' ').slice(0, 2).join(' '), simulate: (cycles) => verilated(program, cycles) },
]);
printTable(results);

// The two draw different random numbers, so they can agree on the traffic only statistically.
const offered = NODES * LOAD * CYCLES;
for (const { name, delivered } of results) {
  if (!(Math.abs(delivered / offered - 1) <= TOLERANCE))
    stop(`${name} delivered ${delivered} packets, not about ${Math.round(offered)}, so its time means nothing.`);
}
const [ours, theirs] = results;
const ratio = ours.rate / theirs.rate;
console.log(`\nGarland runs at ${ratio.toFixed(2)} times Verilator's speed, and starts in ${ours.start.toFixed(2)} s.`);
if (ratio < 1 || ours.start > 1) {
  console.error('That misses the target: at least as fast as Verilator, and started within a second.');
  process.exitCode = 1;
}
