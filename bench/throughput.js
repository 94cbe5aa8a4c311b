// Times the throughput analysis on marked graphs of 10,000 queues, and sets exact sizing against the heuristic.
// The method is in docs/benchmarks.md.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../scripts/garland.js';
import { describeMachine, sum, timeGarland, times } from './measuring.js';

const QUEUES = 10_000;
const MAX_SECONDS = 2;
const GRAPHS = Number(process.argv[2] ?? 10);

const folder = temporaryFolder();
let state = 1;

/** A random whole number below `limit`, the same in every run (Park and Miller's generator). */
function below(limit) {
  state = (state * 48271) % 2147483647;
  return Math.floor((state / 2147483647) * limit);
}

/** Blocks that join their inputs and fork their outputs. An edge has a row of queues, given by their tokens. */
function writeModel(blocks, edges) {
  const nodes = [];
  const channels = [];
  const ins = Array(blocks).fill(0);
  const outs = Array(blocks).fill(0);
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

/** The tokens in a row of queues. The first has one, so that no loop is empty. */
const row = (length) => times(length, (k) => (k === 0 ? 1 : [0, 1, 1, 1, 1, 2][below(6)]));

/** Loops of ten shells with a chord each, joined without further loops, and one relay station for every ten shells between them. */
function shells(blocks) {
  const groups = blocks / 10;
  const inner = [
    ...times(blocks, (k) => [k, k % 10 === 9 ? k - 9 : k + 1, [1]]),
    ...times(groups, (g) => [10 * g + below(5), 10 * g + 5 + below(5), [1]]),
  ];
  // Each group but the first is fed by two edges from earlier groups.
  const between = times(2 * groups - 2, (k) => {
    const firstOfGroup = 10 * (1 + Math.floor(k / 2));
    return [below(firstOfGroup), firstOfGroup + below(10), [1]];
  });
  for (let k = 0; k < groups; k++) {
    const [, , queues] = between[below(between.length)];
    queues.push(0);
  }
  return writeModel(blocks, [...inner, ...between]);
}

function torus(side) {
  const blocks = side * side;
  const edges = times(blocks, (block) => {
    const right = block - (block % side) + ((block + 1) % side);
    const down = (block + side) % blocks;
    return [right, down].map((to) => [block, to, row(2)]);
  });
  return writeModel(blocks, edges.flat());
}

function ringWithChords(blocks) {
  const ring = times(blocks, (block) => [block, (block + 1) % blocks, row(5)]);
  const chords = times(blocks, () => [below(blocks), below(blocks), row(5)]);
  return writeModel(blocks, [...ring, ...chords]);
}

const SHAPES = {
  'one ring': () => writeModel(1, [[0, 0, row(QUEUES)]]),
  '50 × 50 torus': () => torus(50),
  'ring with random chords': () => ringWithChords(1000),
};

console.log(`${describeMachine()}\n\nThroughput of ${QUEUES} queues, as a whole command`);
let slowest = 0;
for (const [name, make] of Object.entries(SHAPES)) {
  const file = make();
  const { result, seconds, cpu } = timeGarland('throughput', file);
  const check = timeGarland('check', file);
  console.log(
    `${name.padEnd(26)}${result.throughput.padEnd(12)}${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU; check alone ${check.cpu.toFixed(2)} s of CPU`,
  );
  slowest = Math.max(slowest, Math.min(seconds, cpu));
}

console.log(`\nMean slots added over ${GRAPHS} graphs`);
for (const blocks of [50, 200, 1000]) {
  const exact = [];
  const heuristic = [];
  for (let graph = 0; graph < GRAPHS; graph++) {
    const file = shells(blocks);
    exact.push(timeGarland('size', file, '--timeout', '10'));
    heuristic.push(timeGarland('size', file, '--heuristic'));
  }
  const mean = (values) => (sum(values) / GRAPHS).toFixed(1);
  const summary = (runs) => `${mean(runs.map(({ result }) => result.added))} in ${mean(runs.map(({ cpu }) => cpu))} s`;
  const proved = exact.filter(({ result }) => result.exact).length;
  const title = `${blocks} shells`.padEnd(14);
  console.log(`${title}${summary(exact)} of CPU (${proved} proved least); heuristic ${summary(heuristic)}`);
}
process.exitCode = slowest < MAX_SECONDS ? 0 : 1;
