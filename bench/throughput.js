// Times the throughput analysis on marked graphs of 10,000 queues, and sets exact sizing against the heuristic.
// The method is in docs/throughput.md.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const QUEUES = 10_000;
const MAX_SECONDS = 2;
const GRAPHS = Number(process.argv[2] ?? 10);
const CLI = fileURLToPath(new URL('../dist/cli/garland.js', import.meta.url));
/** Makes the command report the processor time of all its threads, which other work on the machine leaves alone. */
const TIMER = `data:text/javascript,process.on('exit', () => console.error(Object.values(process.cpuUsage()).reduce((a, b) => a + b) / 1e6))`;

const folder = mkdtempSync(join(tmpdir(), 'garland-'));
let state = 1;
const below = (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);

/** Blocks that join their inputs and fork their outputs. An edge has a row of queues, given by their tokens. */
function write(blocks, edges) {
  const nodes = [];
  const channels = [];
  const [ins, outs] = [0, 1].map(() => Array(blocks).fill(0));
  const link = (from, to) => channels.push({ name: `c${channels.length}`, from, to });
  for (const [from, to, row] of edges) {
    let end = `f${from}.o${outs[from]++}`;
    for (const init of row) {
      const name = `q${nodes.length}`;
      nodes.push({ name, kind: 'queue', init });
      link(end, `${name}.i`);
      end = `${name}.o`;
    }
    link(end, `j${to}.i${ins[to]++}`);
  }
  for (let k = 0; k < blocks; k++) {
    nodes.push({ name: `j${k}`, kind: 'join', inputs: ins[k] }, { name: `f${k}`, kind: 'fork', outputs: outs[k] });
    link(`j${k}.o`, `f${k}.i`);
  }
  const file = join(folder, 'model.xmas.json');
  writeFileSync(
    file,
    JSON.stringify({ format: 'garland', version: 1, top: 'm', modules: [{ name: 'm', nodes, channels }] }),
  );
  return file;
}

function garland(...args) {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, ['--import', TIMER, CLI, ...args, '--json'], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return {
    ...JSON.parse(stdout),
    seconds: (performance.now() - start) / 1000,
    cpu: Number(stderr.trim().split('\n').at(-1)),
  };
}

const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const row = (length) => times(length, (k) => (k === 0 ? 1 : [0, 1, 1, 1, 1, 2][below(6)]));

/** Loops of ten shells with a chord each, joined without further loops, and one relay station for every ten shells between them. */
function shells(blocks) {
  const groups = blocks / 10;
  const inner = [
    ...times(blocks, (k) => [k, k % 10 === 9 ? k - 9 : k + 1, [1]]),
    ...times(groups, (g) => [10 * g + below(5), 10 * g + 5 + below(5), [1]]),
  ];
  const between = times(2 * groups - 2, (k) => [below(10 * (1 + (k >> 1))), 10 * (1 + (k >> 1)) + below(10), [1]]);
  for (let k = 0; k < groups; k++) between[below(between.length)][2].push(0);
  return write(blocks, [...inner, ...between]);
}

const SHAPES = {
  'one ring': () => write(1, [[0, 0, row(QUEUES)]]),
  '50 × 50 torus': () =>
    write(
      2500,
      times(2500, (k) => [k - (k % 50) + ((k + 1) % 50), (k + 50) % 2500].map((to) => [k, to, row(2)])).flat(),
    ),
  'ring with random chords': () =>
    write(
      1000,
      times(2000, (k) => (k < 1000 ? [k, (k + 1) % 1000, row(5)] : [below(1000), below(1000), row(5)])),
    ),
};

console.log(`${cpus()[0].model}, Node ${process.version}\n\nThroughput of ${QUEUES} queues, as a whole command`);
let slowest = 0;
for (const [name, make] of Object.entries(SHAPES)) {
  const file = make();
  const { throughput, seconds, cpu } = garland('throughput', file);
  const check = garland('check', file);
  console.log(
    `${name.padEnd(26)}${throughput.padEnd(12)}${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU; check alone ${check.cpu.toFixed(2)} s of CPU`,
  );
  slowest = Math.max(slowest, Math.min(seconds, cpu));
}

console.log(`\nMean slots added over ${GRAPHS} graphs`);
for (const blocks of [50, 200, 1000]) {
  const runs = times(GRAPHS, () => {
    const file = shells(blocks);
    return [garland('size', file, '--timeout', '10'), garland('size', file, '--heuristic')];
  });
  const mean = (k, key) => (runs.reduce((sum, pair) => sum + pair[k][key], 0) / GRAPHS).toFixed(1);
  const proved = runs.filter(([{ exact }]) => exact).length;
  console.log(
    `${blocks} shells`.padEnd(14) +
      `${mean(0, 'added')} in ${mean(0, 'cpu')} s of CPU (${proved} proved least); heuristic ${mean(1, 'added')} in ${mean(1, 'cpu')} s`,
  );
}
rmSync(folder, { recursive: true });
process.exitCode = slowest < MAX_SECONDS ? 0 : 1;
