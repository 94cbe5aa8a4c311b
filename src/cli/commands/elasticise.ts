import { Command } from 'commander';
import { elasticise as madeElastic } from '../../edit/elasticise';
import { plural } from '../../model/names';
import { loadWithSettings } from '../load';
import { withModelOptions, type ModelOptions } from '../options';
import { report } from '../print/report';
import { writeIfAsked, OUTPUT, type OutputOptions } from '../changedModel';

// The model is not checked first: its lazy forks may be in combinational cycles, which this very change removes.
export const elasticise = withModelOptions(
  new Command('elasticise'),
  'examples/clocked-filter.xmas.json -o elastic.xmas.json',
)
  .description('turn the registers of a clocked design into elastic buffers')
  .argument('<file>')
  .requiredOption(...OUTPUT)
  .action((file: string, options: ModelOptions & OutputOptions) => {
    const model = loadWithSettings(file, options);
    const registers = model.modules.flatMap(({ nodes }) => nodes).filter(({ kind }) => kind === 'register').length;
    const written = writeIfAsked(options, () => madeElastic(model));
    report(options, { registers }, [`Made ${plural(registers, 'register')} elastic.`, ...written]);
  });
