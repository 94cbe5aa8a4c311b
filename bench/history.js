// Measures going back in time on the 8×8 mesh, through the engine that the editor uses. The method is in docs/benchmarks.md.
import { readFileSync } from 'node:fs';
import { describeMachine, loadEngine, MESH } from './measuring.js';

const CYCLES = Number(process.argv[2] ?? 10_000_000);
const WAVE_CYCLES = Math.ceil(CYCLES / 10);
const JUMPS = 200;
const ROWS = 200;
const COLUMNS = 1000;
const MAX_MEGABYTES = 256;
const MAX_JUMP_MS = 200;

const row = (name, text) => console.log(name.padEnd(46) + text);

/** Prints how long `work` takes to go through that many cycles. */
function timeCycles(name, cycles, work) {
  const start = performance.now();
  work();
  const milliseconds = performance.now() - start;
  row(name, `${(milliseconds / 1000).toFixed(1)} s, ${(cycles / milliseconds).toFixed(0)} thousand cycles/s`);
}

/** Prints the median and the worst time of doing `work` for each item, and gives the worst. */
async function timeEach(name, items, work) {
  const times = [];
  for (const item of items) {
    const start = performance.now();
    await work(item);
    times.push(performance.now() - start);
  }
  times.sort((a, b) => a - b);
  row(name, `median ${times[Math.floor(times.length / 2)].toFixed(0)} ms, worst ${times.at(-1).toFixed(0)} ms`);
  return times.at(-1);
}

/** The golden ratio spreads points evenly, and the same in every run. */
const spread = (count, limit) =>
  Array.from({ length: count }, (_, k) => Math.floor((((k + 1) * 0.6180339887) % 1) * limit));

const engine = await loadEngine();
const model = JSON.parse(readFileSync(MESH, 'utf8'));
const [{ nodes, channels }] = model.modules;

/** The engine works in slices, so a request is repeated until its reply is complete. */
function finish(ask) {
  let reply = ask();
  while (!reply.complete) reply = ask();
}

function show(cycle) {
  let reached = engine.seek(cycle);
  while (reached !== cycle) reached = engine.seek(cycle);
  engine.snapshot('');
}

console.log(`${describeMachine()}\n`);
engine.load(model);
timeCycles(`Run ${CYCLES} cycles`, CYCLES, () => show(CYCLES));
const jump = await timeEach(`Jump, ${JUMPS} times`, spread(JUMPS, CYCLES), show);

/** That many of the items, evenly spaced. */
const pick = (items, count) =>
  items.filter((_, k) => Math.floor(((k + 1) * count) / items.length) > Math.floor((k * count) / items.length));
const queues = nodes.filter(({ kind }) => kind === 'queue');
const rows = [
  ...pick(channels, 0.75 * ROWS).map(({ name }) => ({ channel: name })),
  ...pick(queues, 0.25 * ROWS).map(({ name }) => ({ queue: name })),
];
const view = (scale, from) =>
  finish(() => engine.waves({ rows, scale, from: from - (from % scale), columns: COLUMNS, end: WAVE_CYCLES }));
const widest = 2 ** Math.ceil(Math.log2(WAVE_CYCLES / COLUMNS));
timeCycles(`Waves: ${rows.length} rows of ${WAVE_CYCLES} cycles, first view`, WAVE_CYCLES, () => view(widest, 0));
await timeEach('Waves: the whole view again', spread(30, 1), () => view(widest, 0));
await timeEach('Waves: anywhere, at 64 cycles a column', spread(30, WAVE_CYCLES), (from) => view(64, from));
await timeEach('Waves: anywhere, at 1 cycle a column', spread(30, WAVE_CYCLES), (from) => view(1, from));

const counted = Math.ceil(CYCLES / 50);
timeCycles(`Statistics of ${counted} cycles`, counted, () => finish(() => engine.statistics({ from: 0, to: counted })));
const until = { kind: 'standstill' };
timeCycles(`Search ${counted} cycles for a standstill`, counted, () =>
  finish(() => engine.runUntil({ from: 0, until, end: counted })),
);
show(CYCLES);
const shown = [...engine.snapshot('').channels];
await timeEach('Explain a channel', pick(shown, 30), ([name]) => engine.explain(name));
const offering = shown.filter(([, { packet }]) => packet);
await timeEach('Follow a packet', pick(offering, 20), ([channel]) =>
  finish(() => engine.follow({ cycle: CYCLES, channel })),
);
await timeEach(
  'Force a sink in the current cycle',
  spread(10, CYCLES / 100).sort((a, b) => a - b),
  (back) => {
    engine.setScenario({ forced: [{ cycle: CYCLES - 1 - back, node: 'r3_3_snk', oracle: false }] });
    show(CYCLES - 1 - back);
  },
);

const megabytes = process.resourceUsage().maxRSS / 1024;
row('Peak memory of the whole process', `${megabytes.toFixed(0)} MB`);
if (megabytes >= MAX_MEGABYTES || jump >= MAX_JUMP_MS) {
  console.error(`That misses the target: under ${MAX_MEGABYTES} MB, and every jump under ${MAX_JUMP_MS} ms.`);
  process.exitCode = 1;
}
