import { join } from 'node:path';
import { Command, Option } from 'commander';
import { writeGarland } from '../../formats/garland/write';
import { DEFAULT_TESTBENCH_CYCLES, exportRtl } from '../../formats/rtl/export';
import { unknownParamMessage } from '../../compile/configure';
import { InputError } from '../../model/errors';
import { plural } from '../../model/names';
import { writeText } from '../files';
import { loadModel, loadRun } from '../load';
import { readsModels, replaysScenarios, wholeNumber, type RunOptions } from '../options';
import { report } from '../report';

interface Options extends RunOptions {
  readonly format: keyof typeof FORMATS;
  readonly output: string;
  readonly cycles: number;
}

/** Each gives the files to write, by path. */
const FORMATS = {
  rtl(file: string, options: Options): [string, string][] {
    const { design, scenario } = loadRun(file, options);
    return [...exportRtl(design, { ...scenario, cycles: options.cycles })].map(([name, text]) => [
      join(options.output, name),
      text,
    ]);
  },
  garland(file: string, { set = {}, output }: Options): [string, string][] {
    const model = loadModel(file);
    const modules = model.modules.map((module) => {
      if (module.name !== model.top || Object.keys(set).length === 0) return module;
      const unknown = Object.keys(set).find((name) => !Object.hasOwn(module.params ?? {}, name));
      if (unknown !== undefined) throw new InputError(unknownParamMessage(module, unknown));
      return { ...module, params: { ...module.params, ...set } };
    });
    return [[output, writeGarland({ ...model, modules })]];
  },
};

export const export_ = replaysScenarios(
  readsModels(new Command('export'), 'examples/credit-loop.xmas.json --format rtl -o rtl'),
)
  .description('write a model as RTL, or as a Garland file')
  .argument('<file>')
  .addOption(new Option('--format <F>', 'what to write').choices(Object.keys(FORMATS)).makeOptionMandatory())
  .requiredOption('-o, --output <OUT>', 'the file to write, or the folder for rtl')
  .option('--cycles <N>', "the testbench's length", wholeNumber, DEFAULT_TESTBENCH_CYCLES)
  .action((file: string, options: Options) => {
    const files = FORMATS[options.format](file, options);
    for (const [path, text] of files) writeText(path, text);
    report(options, { files: files.map(([path]) => path) }, [
      `Wrote ${files.length > 1 ? `${plural(files.length, 'file')} to ` : ''}${options.output}`,
    ]);
  });
