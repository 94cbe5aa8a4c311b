import { Command } from 'commander';
import { describeTechnology, estimateMtbf } from '../../services/mtbf';
import { loadWithSettings, typedDesignIn } from '../load';
import { withModelOptions, type ModelOptions } from '../options';
import { report, table } from '../print/report';

export const mtbf = withModelOptions(new Command('mtbf'), 'examples/gals.xmas.json --set stages=3')
  .description('the mean time between failures of each synchroniser, and of the design')
  .argument('<file>')
  .action((file: string, options: ModelOptions) => {
    const design = typedDesignIn(file, loadWithSettings(file, options), options);
    const result = estimateMtbf(design);
    const rows = result.crossings.map(({ path, style, from = '', to = '', text }) => [path, style, from, to, text]);
    report(options, result, [
      rows.length === 0 ? 'The model has no synchroniser.' : `Mean time between failures: ${result.text}.`,
      describeTechnology(result.technology),
      ...table(['synchroniser', 'style', 'from', 'to', 'MTBF'], rows),
    ]);
  });
