// How time and memory grow with the model: the 8×8 mesh, and ten and twenty copies of it. See docs/limits.md.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const REPORT = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;
const mesh = JSON.parse(readFileSync('bench/baseline/mesh8.xmas.json', 'utf8'));

/** Flat, so that the file grows too. */
function meshes(copies) {
  const [{ nodes, channels, ...module }] = mesh.modules;
  const repeated = (items, keys) =>
    Array.from({ length: copies }, (_, k) =>
      items.map((item) => ({ ...item, ...Object.fromEntries(keys.map((key) => [key, `m${k}_${item[key]}`])) })),
    ).flat();
  return JSON.stringify({
    ...mesh,
    modules: [{ ...module, nodes: repeated(nodes, ['name']), channels: repeated(channels, ['name', 'from', 'to']) }],
  });
}

/** A ring in MaDL with as many primitives. */
const ring = (copies) => `param int N = ${160 * copies}; struct pkt { dst : [3:0]; }; bus<N> link;
macro Stop(int id, chan i) => chan o {
  chan home, on := Switch(Queue(2, i), pkt.dst == id % 16, otherwise);
  Sink(home); let o := Merge(on, Queue(2, Source(pkt)));
};
for (int k = 0; k < N; k++) { let link[k] := Stop(k, link[k - 1 % N]); };`;

const folder = mkdtempSync(join(tmpdir(), 'garland-'));
const file = join(folder, 'model');
for (const [title, make, ...command] of [
  ['check, mesh', meshes, 'check'],
  ['sim 1,000 cycles, mesh', meshes, 'sim', '--cycles', '1000'],
  ['check, MaDL ring', ring, 'check'],
]) {
  const cells = [1, 10, 20].map((copies) => {
    writeFileSync(file, make(copies));
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--import', REPORT, 'dist/cli/garland.js', ...command, file],
      { encoding: 'utf8', maxBuffer: Infinity },
    );
    if (status !== 0) throw new Error(stderr);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
    return `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s, ${Math.round(maxRSS / 1024)} MB`;
  });
  console.log(`| ${title} | ${cells.join(' | ')} |`);
}
rmSync(folder, { recursive: true });
