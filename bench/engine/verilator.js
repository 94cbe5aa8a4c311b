// Verilator's side: the hand-written mesh, and exported RTL in a harness that offers the model's traffic.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot, stop } from '../../scripts/garland.js';
import { sum } from '../measuring.js';
import { garland, run } from './processes.js';

const MAIN = fromRoot('bench/baseline/main.cpp');
const FLAGS = [
  ...['--cc', '--exe', '--build', '-j', '2', '-O3', '--x-assign', 'fast', '--x-initial', 'fast'],
  ...['--output-split', '5000', '--output-split-cfuncs', '1000', '-Wno-fatal', '-MAKEFLAGS', 'OPT_FAST=-O2'],
];

/** The build is kept for as long as Verilator, its flags and the sources stay the same. */
function build(sources, flags, cycles) {
  const hash = createHash('sha256');
  const files = [...sources, MAIN];
  const { stdout: version, error } = spawnSync('verilator', ['--version']);
  if (error) stop('This needs Verilator 5, make and a C++ compiler. On Debian: apt install verilator make g++');
  for (const part of [version, ...FLAGS, ...flags, ...files.map((path) => readFileSync(path))]) hash.update(part);
  const folder = fromRoot(`node_modules/.cache/garland-bench/${hash.digest('hex').slice(0, 16)}`);
  const program = join(folder, 'Vmesh');
  if (!existsSync(program)) {
    mkdirSync(folder, { recursive: true });
    const { seconds } = run('verilator', [...FLAGS, ...flags, '--Mdir', folder, ...files]);
    console.log(`Verilator built it in ${seconds.toFixed(0)} s.`);
  }
  const simulate = (length) => {
    const { stdout, seconds } = run(program, [String(length)]);
    return { seconds, delivered: sum(stdout.match(/^\d+/gm).map(Number)) };
  };
  return { cycles, simulate };
}

export function baseline(load, cycles) {
  return build(
    [fromRoot('bench/baseline/mesh.sv')],
    ['--top-module', 'mesh', `-GRATE=${Math.round(load * 65536)}`],
    cycles,
  );
}

/** Each random source must offer with probability `rate`, and draw each field from all that its bits can hold. */
export function exported(model, rate, cycles) {
  const folder = `${model}.rtl`;
  garland('export', model, '--format', 'rtl', '--cycles', '1', '--no-invariants', '-o', folder);
  const files = readFileSync(join(folder, 'files.f'), 'utf8')
    .trim()
    .split('\n')
    .map((name) => join(folder, name));
  const sinks = Object.keys(JSON.parse(garland('sim', model, '--cycles', '1').stdout).sinks);
  const bench = join(folder, 'harness.sv');
  writeFileSync(bench, harness(readFileSync(files.at(-1), 'utf8'), rate, sinks));
  return build([...files, bench], ['--top-module', 'harness', '--prefix', 'Vmesh'], cycles);
}

function harness(top, rate, sinks) {
  const ports = [...top.matchAll(/^ {2}(input|output) +logic +(?:signed +)?(?:\[(\d+):0\] +)?(\w+)/gm)]
    .map(([, direction, high = 0, name]) => ({ isInput: direction === 'input', width: Number(high) + 1, name }))
    .filter(({ name }) => name !== 'clk' && name !== 'rst');
  const inputs = ports.filter(({ isInput }) => isInput);
  const sources = inputs.filter(({ name }) => name.endsWith('_valid')).map(({ name }) => name.replace(/_valid$/, ''));
  const offers = sources.map((source, k) => {
    let taken = 0;
    const fields = inputs
      .filter(({ name }) => name.startsWith(`${source}_`) && name !== `${source}_valid`)
      .map(({ name, width }) => {
        // A field of 32 bits takes the whole random word. Narrower ones share it, from its top bit down.
        if (width === 32) return `assign ${name} = word${k}[0+:32];`;
        taken += width;
        return `assign ${name} = word${k}[${32 - taken}+:${width}];`;
      });
    return `reg [31:0] dice${k} = ${k} * 2654435761 + 1, word${k} = ${k} * 7919 + 3;
      reg held${k} = 0;
      wire [31:0] a${k} = dice${k} ^ (dice${k} << 13), b${k} = a${k} ^ (a${k} >> 17);
      assign ${source}_valid = held${k} | dice${k}[31:16] < ${Math.round(rate * 65536)};
      ${fields.join('\n')}
      always @(posedge clk) begin
        dice${k} <= b${k} ^ (b${k} << 5);
        held${k} <= ${source}_valid & !${source}_ready;
        if (${source}_valid & ${source}_ready) word${k} <= word${k} * 1664525 + 1013904223;
      end`;
  });
  // Every sink is eager. One that stays inside its instance has observation ports instead.
  const outputs = ports.filter(({ isInput }) => !isInput);
  const prefixes = sinks.map((path) => {
    const prefix = path.replaceAll('.', '_');
    return outputs.some(({ name }) => name === `${prefix}_valid`) ? prefix : `obs_${prefix}`;
  });
  // Each field goes into a sum that is printed, or Verilator would drop the logic that carries it.
  const sums = prefixes.map((prefix, k) => {
    const fields = outputs.filter(({ name }) => name.startsWith(`${prefix}_`) && !/_(valid|ready)$/.test(name));
    const terms = [`sum${k}`, ...fields.map(({ name }) => `32'(${name})`)];
    return `reg [31:0] sum${k} = 0;
      always @(posedge clk) if (${prefix}_valid) sum${k} <= ${terms.join(' ^ ')};`;
  });
  return `module harness (input clk, input report);
    reg rst = 1;
    reg [31:0] got = 0;
    ${ports.map(({ name, width }) => `wire [${width - 1}:0] ${name};`).join('\n')}
    ${inputs.map(({ name }) => (name.endsWith('_ready') ? `assign ${name} = 1;` : '')).join('')}
    ${offers.join('\n')}
    ${top.match(/^module (\w+)/m)[1]} dut (.*);
    ${sums.join('\n')}
    always @(posedge clk) begin
      rst <= 0;
      if (!rst) got <= got + ${prefixes.map((prefix) => `32'(${prefix}_valid)`).join(' + ')};
      if (report) $display("%0d %0d", got, ${prefixes.map((_, k) => `sum${k}`).join(' ^ ')});
    end
  endmodule\n`;
}
