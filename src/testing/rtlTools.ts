// Runs an exported testbench in tools that we did not write.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runYosys } from '@yowasp/yosys';

export function inFolder(files, work) {
  const folder = mkdtempSync(join(tmpdir(), 'garland-'));
  try {
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const installed = (tool) => !spawnSync(tool, ['-V']).error;

function runInIcarus(files) {
  return inFolder(files, (cwd) => {
    const run = (tool, ...args) => spawnSync(tool, args, { cwd, encoding: 'utf8' });
    const build = run('iverilog', '-g2012', '-o', 'sim', '-f', 'files.f', 'tb.sv');
    if (build.status !== 0 || build.stderr !== '') throw new Error(build.stderr);
    const { stdout, status } = run('vvp', 'sim');
    return status === 0 ? stdout.trim() : stdout.match(/FAIL.*/)[0];
  });
}

/** Yosys has no delays and cannot stop a run, so it drives the clock itself and prints what would have been fatal. */
export async function runInYosys(files) {
  const original = files.get('tb.sv');
  const cycles = Number(original.match(/localparam int \w+ = (\d+)/)[1]);
  const tb = original
    .replace('module tb;', 'module tb(input logic clk);')
    .replace(/^ *(logic clk = .*|always #5 .*|\$finish;)$/gm, '')
    .replaceAll('$fatal(1, ', '$display(');
  const sources = [...files.get('files.f').trim().split('\n'), 'tb.sv'];
  let output = '';
  const collect = (bytes) => (output += bytes ? new TextDecoder().decode(bytes) : '');
  const script = `read_verilog -sv ${sources.join(' ')}; hierarchy -top tb; proc; memory_collect; sim -clock clk -n ${cycles + 3}`;
  try {
    await runYosys(['-p', script], { ...Object.fromEntries(files), 'tb.sv': tb }, { stdout: collect, stderr: collect });
  } catch {
    throw new Error(output.slice(-2000));
  }
  return output.match(/FAIL in .*|^PASS$/m)?.[0] ?? output.slice(-2000);
}

const hasIcarus = installed('iverilog');

/** Gives `PASS` or the first mismatch, from Icarus if it is installed and else from Yosys. */
export async function runTestbench(files) {
  return hasIcarus ? runInIcarus(files) : runInYosys(files);
}
