// Times type inference on Spidergons and the deadlock proof of the 8×8 mesh. The method is in docs/analysis.md.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const ROUNDS = 3;
const LIMITS = { typesSeconds: 10, typesMegabytes: 1024, growth: 16, proofSeconds: 20 };
const ENTRIES = {
  open: 'src/import/open.ts',
  compile: 'src/compile/compile.ts',
  infer: 'src/compile/infer.ts',
};
/** Makes a process report on itself as it ends. */
const USAGE = `data:text/javascript,process.on('exit',()=>console.error('\\n'+JSON.stringify(process.resourceUsage())))`;

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const CLI = fromRoot('dist/cli/garland.js');

function stop(message) {
  console.error(message);
  process.exit(2);
}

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
    const emit = `dst < ${N / 4} && src == ${n} && colour in {req} && payload < 2^32`;
    const [from, to] = n < N / 4 ? [`slave${n}`, `slave${n}`] : [`master${n}`, `sink${n}`];
    if (from === to) nodes.push({ name: to, kind: 'function', apply: "dst := src, colour := 'rsp'" });
    else nodes.push({ name: from, kind: 'source', emit }, { name: to, kind: 'sink' });
    link(`${from}.o`, `r${n}.local_in`);
    link(`r${n}.local_out`, `${to}.i`);
  }
  const modules = [{ name: 'ring', nodes, channels }, example.modules[1]];
  const file = fromRoot(`dist/bench/spidergon-${N}.xmas.json`);
  writeFileSync(file, JSON.stringify({ format: 'garland', version: 1, top: 'ring', modules }));
  return file;
}

/** The round that took the least time. */
function command(...args) {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    const options = { encoding: 'utf8', maxBuffer: 2 ** 28 };
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['--import', USAGE, CLI, ...args, '--json'],
      options,
    );
    if (status !== 0) stop(`garland ${args.join(' ')} failed: ${stderr.slice(-2000)}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
    const seconds = (performance.now() - start) / 1000;
    const cpu = (userCPUTime + systemCPUTime) / 1e6;
    return { seconds, cpu, megabytes: maxRSS / 1024, result: JSON.parse(stdout) };
  });
  return rounds.reduce((best, round) => (round.seconds < best.seconds ? round : best));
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

const types = command('types', files[1]);
if (types.result.widened.length > 0) stop('The types were widened, so their time means nothing.');
const proof = command('verify', fromRoot('bench/baseline/mesh8.xmas.json'));
const [small, large] = await inferenceAlone(files);

const row = (name, text) => console.log(name.padEnd(36) + text);
const usage = ({ seconds, cpu, megabytes }) =>
  `${seconds.toFixed(1)} s (${cpu.toFixed(1)} s CPU), ${megabytes.toFixed(0)} MB`;
console.log(
  `${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}, load ${loadavg()[0].toFixed(1)}\n`,
);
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
