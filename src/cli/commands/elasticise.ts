import { Command } from 'commander';
import { elasticise as madeElastic } from '../../edit/elasticise';
import { isArray } from '../../elaborate/repeat';
import { plural } from '../../model/names';
import { register } from '../../primitives/register';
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
    const nodes = model.modules.flatMap((module) => module.nodes);
    const drawn = nodes.filter(({ kind }) => kind === register.kind);
    const registers = drawn.length;
    const note = drawn.some(isArray) ? ' An array counts once, and all its copies changed alike.' : '';
    const written = writeIfAsked(options, () => madeElastic(model));
    report(options, { registers }, [`Made ${plural(registers, 'register')} elastic.${note}`, ...written]);
  });
