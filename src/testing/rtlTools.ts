// Runs an exported testbench in tools that we did not write.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInYosys } from './yosys';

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

const hasIcarus = process.env.RTL_TOOL !== 'yosys' && installed('iverilog');

/** Yosys takes far longer over a run than Icarus does. So it gets every nth case, and short runs. */
export const rtlCases = (cases, every) => cases.filter((_, k) => hasIcarus || k % every === 0);
export const rtlCycles = (cycles) => (hasIcarus ? cycles : Math.min(cycles, 24));

/** Gives `PASS` or the first mismatch, from Icarus if it is installed and else from Yosys. */
export async function runTestbench(files) {
  return hasIcarus ? runInIcarus(files) : runInYosys(files);
}
