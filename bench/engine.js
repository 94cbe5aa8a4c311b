// Times Garland's engine, beside Verilator where that can run the same design. The method is in docs/benchmarks.md.
// `node bench/engine.js mesh dlx` takes only those measurements.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, fromRoot, setFlags, stop, temporaryFolder } from '../scripts/garland.js';
import { garland, measure, simulator } from './engine/processes.js';
import { baseline, exported } from './engine/verilator.js';
import { workerRates } from './engine/worker.js';
import { describeMachine, MESH } from './measuring.js';

const TOLERANCE = 0.01;

const folder = temporaryFolder();

const speed = (rate) => `${(rate / 1000).toFixed(rate < 1e5 ? 1 : 0)}k cycles/s`;

function target(met, text) {
  if (met) return;
  console.log(`  That misses the target: ${text}.`);
  process.exitCode = 1;
}

function generated(kind, settings) {
  const model = join(folder, `${kind}-${Object.values(settings).join('-')}.xmas.json`);
  garland('generate', kind, ...setFlags(settings), '-o', model);
  return model;
}

/** The two draw different random numbers, so they can agree on the traffic only statistically. */
function compare(title, ourSimulator, theirSimulator, offered) {
  const [ours, theirs] = measure(ourSimulator, theirSimulator);
  for (const { throughput } of [ours, theirs]) {
    if (!(Math.abs(throughput / (offered ?? ours.throughput) - 1) <= TOLERANCE))
      stop(
        `${title}: ${ours.throughput} and ${theirs.throughput} packets a cycle were delivered, so the times mean nothing.`,
      );
  }
  console.log(
    `${title}: Garland ${speed(ours.rate)}, Verilator ${speed(theirs.rate)}, ratio ${(ours.rate / theirs.rate).toFixed(2)}`,
  );
  const delivered = [ours, theirs].map(({ throughput }) => throughput.toFixed(3)).join(' and ');
  console.log(`  They deliver ${delivered} packets a cycle. Garland starts in ${ours.wait.toFixed(2)} s.`);
  target(ours.wait <= 1, 'a start within 1 s');
  return ours.rate / theirs.rate;
}

function mesh(load, cycles) {
  const model = JSON.parse(readFileSync(MESH, 'utf8'));
  for (const node of model.modules[0].nodes) if (node.kind === 'source') node.rate = load;
  const file = join(folder, `mesh-${load}.xmas.json`);
  writeFileSync(file, JSON.stringify(model));
  const ratio = compare(`8×8 mesh at load ${load}`, simulator(file, 4 * cycles), baseline(load, cycles), 64 * load);
  target(ratio >= 3, '3 times Verilator');
}

const MEASUREMENTS = {
  mesh: () => mesh(0.2, 200_000),
  idle: () => mesh(0.02, 500_000),
  torus() {
    for (const load of [0.2, 0.02]) {
      const model = generated('torus', { width: 4, height: 4, flits: 4, vcs: 2, rate: load });
      compare(`4×4 wormhole torus at load ${load}`, simulator(model, 1_000_000), exported(model, load / 4, 1_000_000));
    }
  },
  spidergon() {
    const model = generated('spidergon', { nodes: 16, vcs: 2, rate: 0.2 });
    compare('Spidergon of 16', simulator(model, 1_000_000), exported(model, 0.2, 500_000), 16 * 0.2);
  },
  dlx() {
    const model = join(folder, 'dlx.xmas.json');
    copyFileSync(fromRoot('examples/dlx.xmas.json'), model);
    compare('Elastic DLX', simulator(model, 10_000_000), exported(model, 0, 5_000_000));
  },
  async worker() {
    const { browser, node } = await workerRates(MESH);
    console.log(`Chromium's worker: ${speed(browser)}, Node ${speed(node)}, ratio ${(browser / node).toFixed(2)}`);
    target(browser >= 0.8 * node, 'within 20% of Node');
  },
  statistics() {
    const [plain, counting] = measure(simulator(MESH, 1_500_000), simulator(MESH, 1_500_000, '--stats'));
    const cost = plain.rate / counting.rate;
    console.log(`Statistics: ${speed(counting.rate)}, plain ${speed(plain.rate)}, ${cost.toFixed(2)} times the time`);
    target(cost < 1.3, 'under 30% more');
  },
  large() {
    // Packets go four times as far, so a quarter of the load keeps the links as busy.
    const models = [8, 32].map((side) => generated('mesh', { width: side, height: side, rate: 1.6 / side }));
    const [small, large] = measure(simulator(models[0], 600_000), simulator(models[1], 40_000));
    const [few, many] = models.map((model) => JSON.parse(garland('check', model).stdout).primitives);
    const cost = (small.rate * few) / (large.rate * many);
    console.log(`32×32 mesh of ${many} primitives: ${speed(large.rate)}, 8×8 of ${few} ${speed(small.rate)}`);
    console.log(`  It costs ${cost.toFixed(2)} times as much a primitive, and starts in ${large.wait.toFixed(1)} s.`);
    target(cost <= 2, 'at most twice the cost');
    target(large.wait <= 3, 'a start within 3 s');
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MEASUREMENTS);
if (names.some((name) => !Object.hasOwn(MEASUREMENTS, name)))
  stop(`The measurements are ${Object.keys(MEASUREMENTS).join(', ')}.`);
if (!existsSync(CLI)) stop('Nothing has been built. Run "npm run bench", which builds.');
console.log(describeMachine());
for (const name of names) await MEASUREMENTS[name]();
