import { Command, Option } from 'commander';
import { writeGarland } from '../../formats/garland/write';
import { DEFAULT_TESTBENCH_CYCLES } from '../../formats/rtl/export';
import { plural } from '../../model/names';
import type { FigureOptions } from '../figures';
import { writeWhole } from '../files';
import { loadSettled } from '../load';
import { readsModels, repeatable, replaysScenarios, wholeNumber } from '../options';
import { report } from '../report';
import { otherModules, rtlFiles, stylesRtl } from '../rtl';

const FORMATS = ['rtl', 'svg', 'png', 'dot', 'wavedrom', 'waves-svg', 'html', 'garland'] as const;

interface Options extends FigureOptions {
  readonly format: (typeof FORMATS)[number];
  readonly output: string;
}

/** By path. */
async function filesOf(file: string, options: Options): Promise<[string, string | Uint8Array][]> {
  const { format, output } = options;
  if (format === 'garland') return [[output, writeGarland(loadSettled(file, options))]];
  if (format === 'rtl') return rtlFiles(file, options);
  return [[output, await (await import('../figures')).FIGURES[format](file, options)]];
}

export const export_ = replaysScenarios(
  stylesRtl(readsModels(new Command('export'), 'examples/credit-loop.xmas.json --format rtl -o rtl')),
)
  .description('write a model as RTL, a figure, a design document or a Garland file')
  .argument('<file>')
  .addOption(new Option('--format <F>', 'what to write').choices(FORMATS).makeOptionMandatory())
  .requiredOption('-o, --output <OUT>', 'the file to write, or the folder for rtl')
  .option(
    '--cycles <N>',
    `the length of the testbench (default: ${DEFAULT_TESTBENCH_CYCLES}), the waves (32) or the document's run (1000)`,
    wholeNumber,
  )
  .option('--from <N>', "the first cycle of the waves or the document's run", wholeNumber, 0)
  .option(
    '--signal <PATH>',
    "a channel or queue for the waves, in place of the model's own rows (repeatable)",
    repeatable,
  )
  .option('--module <NAME>', 'the module of a diagram (default: the top one)')
  .addOption(new Option('--instance <PATH>', 'the instance of a diagram').conflicts('module'))
  .option('--node <NAME>', 'draw only these nodes and the wires between them (repeatable)', repeatable)
  .option('--at-cycle <N>', 'draw the state of this cycle on the diagram', wholeNumber)
  .action(async (file: string, options: Options) => {
    const files = await filesOf(file, options);
    for (const [path, contents] of files) writeWhole(path, contents);
    const paths = files.map(([path]) => path);
    const others = options.format === 'rtl' ? otherModules(options.output, paths) : [];
    report(options, { files: paths, ...(others.length > 0 && { others }) }, [
      `Wrote ${files.length > 1 ? `${plural(files.length, 'file')} to ` : ''}${options.output}`,
      ...others.map((path) => `${path} was there already, and is no part of this design.`),
    ]);
  });
