import { Command } from 'commander';
import { primitiveCount } from '../../compile/network';
import { isError } from '../../compile/problems';
import { plural } from '../../model/names';
import { loadCompilation } from '../load';
import { withModelOptions, type ModelOptions } from '../options';
import { EXIT, problemJson, problemLines, report } from '../print/report';

export const check = withModelOptions(new Command('check'), 'examples/credit-loop.xmas.json')
  .description("check a model's structure, expressions, types and combinational cycles")
  .argument('<file>')
  .action((file: string, options: ModelOptions) => {
    const { problems, network } = loadCompilation(file, options);
    const primitives = primitiveCount(network);
    const errors = problems.filter(isError).length;
    const counts = [
      network && plural(primitives, 'primitive'),
      plural(errors, 'error'),
      plural(problems.length - errors, 'warning'),
    ];
    report(options, { primitives, problems: problems.map(problemJson) }, [
      ...problemLines(file, problems),
      `${file}: ${counts.filter(Boolean).join(', ')}`,
    ]);
    if (errors > 0) process.exitCode = EXIT.modelFault;
  });
