// Compares the exported 8×8 mesh with the hand-written one: cells in Yosys, and the time that Verilator takes to
// build it. The method is in docs/benchmarks.md. `node bench/rtl.js build` or `cells` measures one of the two.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, fromRoot, stop, temporaryFolder } from '../scripts/garland.js';
import { describeMachine, MESH, sum } from './measuring.js';

const BASELINE = fromRoot('bench/baseline/mesh.sv');
const VERILATOR =
  'verilator --cc --exe --build -j 2 -O3 --x-assign fast --x-initial fast --output-split 5000 ' +
  '--output-split-cfuncs 1000 -Wno-fatal -MAKEFLAGS OPT_FAST=-O2';

/** Each source and sink becomes ports, as in the export, and a flit loses the six bits that are always 0. */
const WITHOUT_TRAFFIC = [
  [
    '(input clk, input report);',
    '(input clk, input [63:0] offers, output [63:0] takes, input [64*38-1:0] sent, output [63:0] arrives, input [63:0] accepts, output [64*38-1:0] received);',
  ],
  [/ {4}reg \[31:0\] dice.*?b = a \^ \(a >> 17\);/s, '    wire offer = offers[r];'],
  ["{6'(word[31:26] % N), 6'(word[25:20] % N), word}", 'sent[38*r+:38]'],
  ['else assign ready = 1;', 'else assign ready = p > 0 || accepts[r];'],
  [
    / {4}always @\(posedge clk\) begin\n {6}dice.*?\n {4}end/s,
    '    assign takes[r] = in[0].ready, arrives[r] = out[0].ask != 0, received[38*r+:38] = out[0].flit;',
  ],
  ['wire [5:0] x = flit[43:38], y = flit[37:32];', 'wire [2:0] x = flit[37:35], y = flit[34:32];'],
  [/\[43:0\]/g, '[37:0]'],
];

const folder = temporaryFolder();

/** Gives the command's output, and the processor time of it and all that it started, which other load barely changes. */
function run(command) {
  const script = `${command} || exit 1; times`;
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) stop(`${command}\nfailed: ${stderr.slice(-2000)}`);
  // The last line of the shell's `times` has the user and system time of its children.
  const lastLine = stdout.trim().split('\n').at(-1);
  const times = [...lastLine.matchAll(/(\d+)m([\d.]+)s/g)].map(
    ([, minutes, seconds]) => 60 * minutes + Number(seconds),
  );
  return { stdout, seconds: sum(times) };
}

function buildTimes() {
  const main =
    '#include "Vmesh8.h"\nint main() { Vmesh8 mesh; mesh.clk = 0; mesh.eval(); mesh.clk = 1; mesh.eval(); }\n';
  writeFileSync(join(folder, 'main.cpp'), main);
  return [
    `--Mdir ours --top-module mesh8 -f files.f "${join(folder, 'main.cpp')}"`,
    `--Mdir theirs --top-module mesh "${BASELINE}" "${fromRoot('bench/baseline/main.cpp')}"`,
  ].map((design) => run(`OBJCACHE= ${VERILATOR} ${design}`).seconds);
}

function cellCounts() {
  let fabric = readFileSync(BASELINE, 'utf8');
  for (const [from, to] of WITHOUT_TRAFFIC) {
    const changed = fabric.replace(from, to);
    if (changed === fabric) stop(`The baseline no longer has ${from}`);
    fabric = changed;
  }
  writeFileSync(join(folder, 'fabric.sv'), fabric);
  return [
    ['$(xargs < files.f)', 'mesh8'],
    ['fabric.sv', 'mesh'],
  ].map(([files, top]) => {
    const { stdout } = run(
      `yosys -q -p "read_verilog -sv ${files}; synth -flatten -top ${top}; check -assert; tee -o cells.txt stat" && cat cells.txt`,
    );
    return Number(stdout.match(/Number of cells: +(\d+)/)[1]);
  });
}

const MEASURES = {
  build: { title: 'Verilator build, CPU s', measure: buildTimes, limit: 2 },
  cells: { title: 'Yosys cells', measure: cellCounts, limit: 1.2 },
};

const row = (name, ...cells) => console.log(name.padEnd(24) + cells.map((cell) => String(cell).padStart(12)).join(''));
run(`"${process.execPath}" "${CLI}" export "${MESH}" --format rtl -o .`);
console.log(`8×8 mesh on ${describeMachine()}\n`);
row('', 'Exported', 'Baseline', 'Ratio', 'Limit');
for (const [name, { title, measure, limit }] of Object.entries(MEASURES)) {
  if (process.argv[2] in MEASURES && process.argv[2] !== name) continue;
  const [ours, theirs] = measure();
  row(title, Math.round(ours), Math.round(theirs), (ours / theirs).toFixed(2), limit);
  if (!(ours / theirs <= limit)) process.exitCode = 1;
}
