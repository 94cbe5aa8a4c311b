// The options and the files of `export --format rtl`.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { exportRtl, rtlWarnings, type RtlOptions } from '../../rtl/export';
import { behaviouralPart, rtlRefusal } from '../../rtl/refusal';
import { PORT_STYLES, RESET_POLARITIES, RESET_STYLES } from '../../rtl/style';
import { loadWithSettings, runOf } from '../load';
import type { RunOptions } from '../options';
import { ModelFault } from '../print/report';

/** Beyond this, a layout for the README's diagram would take far longer than the RTL. */
const MOST_NODES_LAID_OUT = 2000;

export function withRtlOptions(command: Command): Command {
  const choice = (flags: string, help: string, choices: readonly string[]): Option =>
    new Option(flags, help).choices(choices);
  return command
    .addOption(
      choice('--reset-polarity <P>', "the RTL's active reset level; low with AXI-Stream, else high", RESET_POLARITIES),
    )
    .addOption(choice('--reset-style <S>', "the RTL's reset", RESET_STYLES).default('sync'))
    .addOption(choice('--ports <P>', "the RTL's port names", PORT_STYLES).default('plain'))
    .option('--no-invariants', "leave the invariants out of the RTL's assertions")
    .option('--rankings', "add the ranking functions that bound each wait to the RTL's assertions");
}

export async function rtlFiles(
  file: string,
  options: RunOptions & Omit<RtlOptions, 'forced'> & { readonly output: string },
): Promise<{ files: [path: string, text: string][]; warnings: string[] }> {
  const model = loadWithSettings(file, options);
  // The author's reason comes first, because a model that is wrong on purpose may not even compile.
  const refusal = rtlRefusal(model);
  if (refusal) throw new ModelFault(file, [refusal]);
  const { design, scenario } = runOf(file, model, options);
  const unsafe = behaviouralPart(design.network);
  if (unsafe) throw new ModelFault(file, [unsafe]);
  const small = model.modules.every(({ nodes }) => nodes.length <= MOST_NODES_LAID_OUT);
  const drawn = small ? await (await import('./figures')).laidOut(model) : model;
  const files = [...exportRtl({ ...design, model: drawn }, { ...options, ...scenario })];
  return { files: files.map(([name, text]) => [join(options.output, name), text]), warnings: rtlWarnings(design) };
}

/** Nothing is deleted, but a module of an earlier export would be compiled by anyone who writes `*.sv`. */
export function otherModules(folder: string, written: readonly string[]): string[] {
  const own = new Set(written);
  return readdirSync(folder)
    .map((name) => join(folder, name))
    .filter((path) => path.endsWith('.sv') && !own.has(path));
}
