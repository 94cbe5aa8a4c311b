import { Command, Option } from 'commander';
import { loadOptimiser } from '../../performance/program';
import { analyseSizing } from '../../performance/sizing';
import { fraction } from '../../graph/ratio';
import { searches, withBudget, type SearchOptions } from '../analyse';
import { loadSettled, typedDesignIn } from '../load';
import { readsModels } from '../options';
import { report, table } from '../report';
import { deliverReworked } from '../reworked';
import { OUTPUT, type OutputOptions } from '../reworking';

interface Options extends SearchOptions, OutputOptions {
  readonly channel?: string;
  readonly buffers?: boolean;
  readonly heuristic?: boolean;
}

export const size = searches(readsModels(new Command('size'), 'examples/two-paths.xmas.json -o sized.xmas.json'))
  .description('add the fewest queue slots that restore the best rate')
  .argument('<file>')
  .option(...OUTPUT)
  .option('--channel <PATH>', 'the channel whose rate is reported')
  .option('--buffers', 'match slack: add empty buffers, and leave the queues as they are')
  .addOption(new Option('--heuristic', 'leave out the integer program').conflicts('buffers'))
  .action(async (file: string, options: Options) => {
    const model = loadSettled(file, options);
    const { network } = typedDesignIn(file, model, {});
    const optimise = options.heuristic ? undefined : await loadOptimiser();
    const by = options.buffers ? 'buffers' : 'slots';
    const { channel, added, before, after, ideal, exact, atLeast, additions, text } = withBudget(options, (budget) =>
      analyseSizing(network, optimise, budget, { channel: options.channel, by }),
    );
    const rows = additions.map(({ path, count }) => [path, count]);
    const written = deliverReworked(
      options,
      model,
      additions.map(({ rework }) => rework),
    );
    report(
      options,
      {
        added,
        throughput: fraction(after),
        before: fraction(before),
        ideal: fraction(ideal),
        channel,
        exact,
        atLeast,
        [by]: Object.fromEntries(rows),
        sideEffects: written.sideEffects,
        message: text,
      },
      [text, ...table(options.buffers ? ['Channel', 'Buffers'] : ['Queue', 'More slots'], rows), ...written.lines],
    );
  });
