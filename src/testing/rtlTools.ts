// Runs an exported testbench in tools that we did not write.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runYosys } from '@yowasp/yosys';

function inFolder(files, work) {
  const folder = mkdtempSync(join(tmpdir(), 'garland-'));
  try {
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const installed = (tool) => !spawnSync(tool, ['-V']).error;

function runInIcarus(files) {
  return inFolder(files, (cwd) => {
    const run = (tool, ...args) => spawnSync(tool, args, { cwd, encoding: 'utf8' });
    const build = run('iverilog', '-g2012', '-o', 'sim', '-f', 'files.f', 'tb.sv');
    if (build.status !== 0 || build.stderr !== '') throw new Error(build.stderr);
    const { stdout, status } = run('vvp', 'sim');
    return status === 0 ? stdout.trim() : stdout.match(/FAIL.*/)[0];
  });
}

/**
 * Yosys has no delays and cannot print. It unrolls the testbench in its solver instead, with registers that keep
 * what would have been printed.
 */
export async function runInYosys(files) {
  const original = files.get('tb.sv');
  const cycles = Number(original.match(/localparam int \w+ = (\d+)/)[1]);
  const checked = [];
  const tb = original
    .replace('module tb;', 'module tb(input logic clk, output logic [31:0] tb_verdict, output logic [31:0] tb_when);')
    .replace(/^ *(logic clk = .*|always #5 .*|\$finish;)$/gm, '')
    .replace('$display("PASS");', 'if (tb_verdict == 0) tb_verdict <= 1;')
    .replace(
      /\$fatal\(1, "FAIL in cycle %0d: (\w+).*?", (\w+),.*/g,
      (_, port, cycle) => `if (tb_verdict == 0) {tb_verdict, tb_when} <= {32'd${checked.push(port) + 1}, ${cycle}};`,
    );
  const sources = [...files.get('files.f').trim().split('\n'), 'tb.sv'];
  const steps = cycles + 3;
  const script = `read_verilog -sv ${sources.join(' ')}; hierarchy -top tb; proc; flatten; memory -nordff; opt_clean;
    sat -seq ${steps} -set-init-zero -show-outputs`;
  let output = '';
  const collect = (bytes) => (output += bytes ? new TextDecoder().decode(bytes) : '');
  try {
    const inputs = { ...Object.fromEntries(files), 'tb.sv': tb };
    await runYosys(['-p', script.replace(/\s+/g, ' ')], inputs, { stdout: collect, stderr: collect });
  } catch {
    throw new Error(output.slice(-1000));
  }
  const [verdict, when] = ['verdict', 'when'].map((name) =>
    Number(output.match(new RegExp(` ${steps} .tb_${name} +(\\d+)`))[1]),
  );
  return verdict === 1 ? 'PASS' : `FAIL in cycle ${when}: ${checked[verdict - 2]}`;
}

const hasIcarus = process.env.RTL_TOOL !== 'yosys' && installed('iverilog');

/** Yosys solves a run and does not simulate it, which takes seconds. So it gets every nth case, and short runs. */
export const rtlCases = (cases, every) => cases.filter((_, k) => hasIcarus || k % every === 0);
export const rtlCycles = (cycles) => (hasIcarus ? cycles : Math.min(cycles, 24));

/** Gives `PASS` or the first mismatch, from Icarus if it is installed and else from Yosys. */
export async function runTestbench(files) {
  return hasIcarus ? runInIcarus(files) : runInYosys(files);
}
