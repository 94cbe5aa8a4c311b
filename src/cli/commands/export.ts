import { Command, Option } from 'commander';
import { DEFAULT_TESTBENCH_CYCLES } from '../../rtl/export';
import { plural } from '../../model/names';
import type { FigureOptions } from '../export/figures';
import { writeFiles, writeModel, writeWhole } from '../io/files';
import { loadWithSettings } from '../load';
import { withModelOptions, repeatable, withRunOptions, wholeNumber } from '../options';
import { printable, report } from '../print/report';
import { otherModules, rtlFiles, withRtlOptions } from '../export/rtl';

const FORMATS = ['rtl', 'svg', 'png', 'dot', 'wavedrom', 'waves-svg', 'sequence', 'html', 'garland'] as const;

interface Options extends FigureOptions {
  readonly format: (typeof FORMATS)[number];
  readonly output: string;
}

const DIAGRAMS = ['svg', 'png'];
/** The formats that read each of these options. */
const READ_BY: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(
    ['resetPolarity', 'resetStyle', 'ports', 'invariants', 'rankings'].map((key) => [key, ['rtl']]),
  ),
  module: [...DIAGRAMS, 'dot'],
  instance: [...DIAGRAMS, 'dot', 'sequence'],
  node: [...DIAGRAMS, 'sequence'],
  atCycle: DIAGRAMS,
  signal: ['wavedrom', 'waves-svg', 'html'],
};

function noteIgnoredOptions(command: Command, format: string): void {
  for (const option of command.options) {
    const key = option.attributeName();
    if (command.getOptionValueSource(key) === 'cli' && READ_BY[key]?.includes(format) === false)
      console.error(`note: ${option.long} has no effect with --format ${format}.`);
  }
}

async function write(file: string, options: Options): Promise<{ paths: string[]; warnings: string[] }> {
  const { format, output } = options;
  if (format === 'rtl') {
    const { files, warnings } = await rtlFiles(file, options);
    writeFiles(files);
    return { paths: files.map(([path]) => path), warnings };
  }
  if (format === 'garland') writeModel(output, loadWithSettings(file, options));
  else {
    const { FIGURES } = await import('../export/figures');
    writeWhole(output, await FIGURES[format](file, options));
  }
  return { paths: [output], warnings: [] };
}

export const export_ = withRunOptions(
  withRtlOptions(withModelOptions(new Command('export'), 'examples/credit-loop.xmas.json --format rtl -o rtl')),
)
  .description('write a model as RTL, a figure, a design document or a Garland file')
  .argument('<file>')
  .addOption(new Option('--format <F>', 'what to write').choices(FORMATS).makeOptionMandatory())
  .requiredOption('-o, --output <OUT>', 'the file to write, or the folder for rtl')
  .option(
    '--cycles <N>',
    `the length of the testbench (default: ${DEFAULT_TESTBENCH_CYCLES}), the waves or the sequence chart (32), or the document's run (1000)`,
    wholeNumber,
  )
  .option('--from <N>', "the first cycle of the waves, the sequence chart or the document's run", wholeNumber, 0)
  .option(
    '--signal <PATH>',
    "a channel or queue for the waves, in place of the model's own rows (repeatable)",
    repeatable,
  )
  .option('--module <NAME>', 'the module of a diagram (default: the top one)')
  .addOption(new Option('--instance <PATH>', 'the instance of a diagram or a sequence chart').conflicts('module'))
  .option('--node <NAME>', 'draw only these nodes and the wires or the messages between them (repeatable)', repeatable)
  .option('--at-cycle <N>', 'draw the state of this cycle on the diagram', wholeNumber)
  .action(async (file: string, options: Options, command: Command) => {
    noteIgnoredOptions(command, options.format);
    const { paths, warnings } = await write(file, options);
    for (const warning of warnings) console.error(printable(`warning: ${warning}`));
    const others = options.format === 'rtl' ? otherModules(options.output, paths) : [];
    report(options, { files: paths, ...(others.length > 0 && { others }), ...(warnings.length > 0 && { warnings }) }, [
      `Wrote ${paths.length > 1 ? `${plural(paths.length, 'file')} to ` : ''}${options.output}`,
      ...others.map((path) => `${path} was there already, and is no part of this design.`),
    ]);
  });
