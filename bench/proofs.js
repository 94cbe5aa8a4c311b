// Times type inference on Spidergons and the deadlock proof of the 8×8 mesh. The method is in docs/benchmarks.md.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'vite';
import { CLI, fromRoot, stop } from '../scripts/garland.js';
import { describeMachine, fastestOf, MESH, timeGarland } from './measuring.js';

const ROUNDS = 3;
const LIMITS = { typesSeconds: 10, typesMegabytes: 1024, growth: 16, proofSeconds: 20 };
const ENTRIES = {
  open: 'src/import/open.ts',
  compile: 'src/compile/compile.ts',
  infer: 'src/compile/infer.ts',
};

/** The example's routers in a larger ring, with the first quarter of the nodes as slaves. */
function spidergon(N) {
  const example = JSON.parse(readFileSync(fromRoot('examples/spidergon.xmas.json'), 'utf8'));
  const nodes = [];
  const channels = [];
  const link = (from, to) => channels.push({ name: `c${channels.length}`, from, to });
  for (let n = 0; n < N; n++) {
    nodes.push({ name: `r${n}`, kind: 'instance', module: 'router', args: { n, N } });
    for (const [side, step] of Object.entries({ cw: 1, ccw: N - 1, across: N / 2 }))
      link(`r${n}.${side}_out`, `r${(n + step) % N}.${side}_in`);
    if (n < N / 4) {
      nodes.push({ name: `slave${n}`, kind: 'function', apply: "dst := src, colour := 'rsp'" });
      link(`slave${n}.o`, `r${n}.local_in`);
      link(`r${n}.local_out`, `slave${n}.i`);
    } else {
      const emit = `dst < ${N / 4} && src == ${n} && colour in {req} && payload < 2^32`;
      nodes.push({ name: `master${n}`, kind: 'source', emit }, { name: `sink${n}`, kind: 'sink' });
      link(`master${n}.o`, `r${n}.local_in`);
      link(`r${n}.local_out`, `sink${n}.i`);
    }
  }
  const modules = [{ name: 'ring', nodes, channels }, example.modules[1]];
  const file = fromRoot(`dist/bench/spidergon-${N}.xmas.json`);
  writeFileSync(file, JSON.stringify({ format: 'garland', version: 1, top: 'ring', modules }));
  return file;
}

/** Seconds of CPU time for each file. They take turns, so that both run on code that is equally warm. */
async function inferenceAlone(files) {
  const [{ openFiles }, { compile }, { inferTypes }] = await Promise.all(
    Object.keys(ENTRIES).map((name) => import(new URL(`../dist/bench/${name}.js`, import.meta.url))),
  );
  const open = (path) => openFiles({ name: path, path, folder: { paths: () => [path], read: readFileSync } });
  const networks = files.map((file) => compile(open(file).model).network);
  const best = files.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    networks.forEach((network, k) => {
      const start = process.cpuUsage();
      inferTypes(network);
      const { user, system } = process.cpuUsage(start);
      best[k] = Math.min(best[k], (user + system) / 1e6);
    });
  }
  return best;
}

if (!existsSync(CLI)) stop('The command line has not been built. Run "npm run bench:proofs", which builds it.');
const given = process.argv.slice(2);
if (given.length !== 0 && given.length !== 2) stop('Give no files, or two: a Spidergon of 128 nodes and one of 1,024.');
await build({
  root: fromRoot(''),
  configFile: false,
  logLevel: 'error',
  build: { ssr: true, outDir: 'dist/bench', copyPublicDir: false, rolldownOptions: { input: ENTRIES } },
});
const files = given.length > 0 ? given : [128, 1024].map(spidergon);

const types = fastestOf(ROUNDS, () => timeGarland('types', files[1]));
if (types.result.widened.length > 0) stop('The types were widened, so their time means nothing.');
const proof = fastestOf(ROUNDS, () => timeGarland('verify', MESH));
const [small, large] = await inferenceAlone(files);

const row = (name, text) => console.log(name.padEnd(36) + text);
const usage = ({ seconds, cpu, megabytes }) =>
  `${seconds.toFixed(1)} s (${cpu.toFixed(1)} s CPU), ${megabytes.toFixed(0)} MB`;
console.log(`${describeMachine()}\n`);
row('types, 1,024 nodes', usage(types));
row(
  'Inference, 128 and 1,024 nodes',
  `${small.toFixed(2)} and ${large.toFixed(2)} s CPU: ${(large / small).toFixed(1)} times`,
);
row(`verify, 8×8 mesh: ${proof.result.deadlock}`, usage(proof));

const measured = {
  typesSeconds: types.seconds,
  typesMegabytes: types.megabytes,
  growth: large / small,
  proofSeconds: proof.seconds,
};
for (const [name, limit] of Object.entries(LIMITS)) {
  if (measured[name] <= limit) continue;
  console.error(`That misses a target: ${name} is above ${limit}.`);
  process.exitCode = 1;
}
