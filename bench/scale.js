// How time and memory grow with the model: the 8×8 mesh, and ten and twenty copies of it. See docs/benchmarks.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../scripts/garland.js';
import { MESH, timeGarland, times } from './measuring.js';

const mesh = JSON.parse(readFileSync(MESH, 'utf8'));

/** Flat, so that the file grows too. */
function meshes(copies) {
  const [{ nodes, channels, ...module }] = mesh.modules;
  const prefixes = times(copies, (copy) => `m${copy}_`);
  const allNodes = prefixes.flatMap((prefix) => nodes.map((node) => ({ ...node, name: prefix + node.name })));
  const allChannels = prefixes.flatMap((prefix) =>
    channels.map((channel) => ({
      ...channel,
      name: prefix + channel.name,
      from: prefix + channel.from,
      to: prefix + channel.to,
    })),
  );
  return JSON.stringify({ ...mesh, modules: [{ ...module, nodes: allNodes, channels: allChannels }] });
}

/** A ring in MaDL with as many primitives. */
const ring = (copies) => `param int N = ${160 * copies}; struct pkt { dst : [3:0]; }; bus<N> link;
macro Stop(int id, chan i) => chan o {
  chan home, on := Switch(Queue(2, i), pkt.dst == id % 16, otherwise);
  Sink(home); let o := Merge(on, Queue(2, Source(pkt)));
};
for (int k = 0; k < N; k++) { let link[k] := Stop(k, link[k - 1 % N]); };`;

const file = join(temporaryFolder(), 'model');

function printRow(title, makeModel, ...command) {
  const cells = [1, 10, 20].map((copies) => {
    writeFileSync(file, makeModel(copies));
    const { cpu, megabytes } = timeGarland(...command, file);
    return `${cpu.toFixed(1)} s, ${Math.round(megabytes)} MB`;
  });
  console.log(`| ${title} | ${cells.join(' | ')} |`);
}

printRow('check, mesh', meshes, 'check');
printRow('sim 1,000 cycles, mesh', meshes, 'sim', '--cycles', '1000');
printRow('check, MaDL ring', ring, 'check');
