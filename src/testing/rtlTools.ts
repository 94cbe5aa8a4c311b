// Runs an exported testbench in tools that we did not write.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runYosys } from '@yowasp/yosys';
import { isInstalled, isPosix } from './platform';
import { runInYosys } from './yosys';
import { replayInYosys } from './yosysClocks';

/** The README's commands need a POSIX shell. RTL_TOOL=yosys tests as on a machine that has none of the tools. */
const canRun = (tool) => isPosix && process.env.RTL_TOOL !== 'yosys' && isInstalled(tool);

const hasYosys = canRun('yosys');
const hasVerilator = canRun('verilator');
export const hasIcarus = canRun('iverilog');
export const canBuildInVerilator = hasVerilator && isInstalled('make') && isInstalled('g++');

const missing = [];
if (!hasIcarus) missing.push('Icarus');
if (!hasVerilator) missing.push('Verilator');

/** Ends the name of each test that lints or simulates, because Yosys checks less than those tools. See rtlTest.ts. */
export const STAND_INS = missing.length > 0 ? ` (Yosys stands in for ${missing.join(' and ')})` : '';

function inFolder(files, work) {
  const folder = mkdtempSync(join(tmpdir(), 'garland-'));
  try {
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const sourcesOf = (files) => files.get('files.f').trim().split('\n');
const checkerOf = (files) => [...files.keys()].find((name) => name.endsWith('_assertions.sv'));

/** The command that the folder's README gives under a heading. */
function commandOf(files, purpose) {
  const lines = files.get('README.md').split('\n');
  return lines[lines.findIndex((line) => line.startsWith(`# ${purpose}`)) + 1];
}

function shell(files, command) {
  const { status, stdout, stderr } = inFolder(files, (cwd) =>
    spawnSync('sh', ['-c', command], { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 }),
  );
  return { ok: status === 0, stdout, stderr };
}

function runInIcarus(files, purpose) {
  const { ok, stdout, stderr } = shell(files, commandOf(files, purpose));
  if (stderr.replace(/^WARNING: .*\n/gm, '') !== '') throw new Error(stderr);
  return ok ? stdout.trim() : stdout.match(/FAIL.*/)[0];
}

/** Runs a script in the machine's Yosys, or else in the one from npm. */
async function yosys(files, script) {
  if (hasYosys) {
    const { ok, stdout, stderr } = shell(new Map(files).set('script.ys', script), 'yosys -s script.ys');
    return { ok, output: stdout + stderr };
  }
  let output = '';
  const collect = (bytes) => {
    if (bytes) output += new TextDecoder().decode(bytes);
  };
  const run = runYosys(['-p', script], Object.fromEntries(files), { stdout: collect, stderr: collect });
  return { ok: await run.then(Boolean, () => false), output };
}

const scriptOf = (files, purpose) =>
  commandOf(files, purpose)
    .match(/"(.*)"/)[1]
    .replace('$(xargs < files.f)', sourcesOf(files).join(' '));

/** What Verilator says of the design, or of the design inside its assertions. Without Verilator, Yosys is asked. */
export async function lint(files, { assertions = false } = {}) {
  if (!hasVerilator) return synthesise(files, { gates: false });
  const checker = checkerOf(files);
  const wrapped = `verilator --lint-only -Wall --assert --top-module ${checker?.slice(0, -3)} -f files.f ${checker}`;
  const { ok, stderr } = shell(files, assertions ? wrapped : commandOf(files, 'Lint'));
  return stderr || (ok ? '' : 'Verilator failed.');
}

/** Yosys's errors, warnings and latches. Without `gates` it stops at word-level cells, which is far quicker. */
export async function synthesise(files, { gates = true } = {}) {
  const script = scriptOf(files, 'Synthesise').replace(/synth -top \w+/, (synth) =>
    gates ? synth : `${synth} -run :fine`,
  );
  const { ok, output } = await yosys(files, `${script}; select -assert-none t:*latch* t:*LATCH*`);
  const complaints = output.match(/^.*(ERROR|Warning): .*$/gm)?.filter((line) => !line.startsWith('ABC')) ?? [];
  return complaints.join('\n') || (ok ? '' : output.slice(-1000));
}

/** Whether Yosys proves the assertions: for `cycles` after a reset, or else for ever by one step of induction. */
export async function prove(files, { cycles } = {}) {
  const bound = cycles ? `-seq ${cycles}` : '-tempinduct -maxsteps 1';
  const { ok, output } = await yosys(files, scriptOf(files, 'Prove').replace(/-seq \d+/, bound));
  if (!ok && !/proof did fail/.test(output)) throw new Error(output.slice(-1000));
  return ok;
}

/** Builds the testbench with Verilator and runs it. Nothing stands in, so a test must check `canBuildInVerilator`. */
export async function runInVerilator(files, { assertFlag = true } = {}) {
  const { stdout, stderr } = shell(
    files,
    commandOf(files, 'The same in Verilator')
      .replace(' --assert', assertFlag ? '$&' : '')
      .replace(' &&', ' -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 &&'),
  );
  return stdout.match(/^PASS$|FAIL.*/m)?.[0] ?? stderr;
}

/** Yosys takes far longer over a run than Icarus does, so it gets short runs. */
export const rtlCycles = (cycles) => (hasIcarus ? cycles : Math.min(cycles, 24));

/** Gives `PASS` or the first mismatch, from Icarus if it is installed and else from Yosys. */
export async function runTestbench(files, { assertions = false } = {}) {
  if (!hasIcarus) return checkerOf(files) ? runInYosys(files, { assertions }) : replayInYosys(files);
  return runInIcarus(files, assertions ? 'Simulate with the assertions' : 'Simulate');
}

/** What the testbench writes to standard error beside its verdict. Without Icarus, what it would write. */
export function warningsOf(files) {
  const text = hasIcarus ? shell(files, commandOf(files, 'Simulate')).stderr : files.get('tb.sv');
  return text.match(/WARNING: no [^"\n]*/g) ?? [];
}

/** The bits that Yosys keeps in flip-flops and memories once it has removed all that no output needs. */
export async function storedBits(files) {
  const script = scriptOf(files, 'Synthesise').replace(/synth -top \w+/, '$& -flatten -noabc');
  const { output } = await yosys(files, `${script}; select -count t:*DFF*`);
  return Number([...output.matchAll(/^(\d+) objects/gm)].at(-1)[1]);
}

/**
 * By file: the folder with that module spoilt. A module that stores or chooses packets adds 0101… to each, which changes
 * every field, and a queue of tokens offers none. Without such modules, the channels are spoilt.
 */
export function corruptions(files) {
  const spoil = (pattern, replacement) =>
    sourcesOf(files)
      .map((name) => [name, files.get(name).replace(pattern, replacement)])
      .filter(([name, text]) => text !== files.get(name))
      .map(([name, text]) => [name, new Map(files).set(name, text)]);
  const found = [
    spoil(/(?<=^ {2}assign o_data =)([^;]*);/gm, " ($1) + {128{2'b01}};").filter(([name]) => !isDrawn(files.get(name))),
    spoil(/(?<=for tokens[^]*assign o_valid =)[^;]*;/g, " 1'b0;"),
  ].flat();
  return new Map(found.length > 0 ? found : spoil(/(?<=assign \w+_data =)([^;]*);/g, " ($1) + 1'b1;"));
}

const isDrawn = (text) => text.startsWith('// Module ');

/** As in `output [7:0] snk_v`, in their order. */
export const portsOf = (files, top) =>
  [...files.get(`${top}.sv`).matchAll(/^ {2}(input|output) +logic +(.*?),?(?: {2}\/\/.*)?$/gm)].map(
    ([, direction, rest]) => `${direction} ${rest.replace(/ +/g, ' ')}`,
  );
