import { Command, Option } from 'commander';
import { fraction } from '../../graph/ratio';
import { sizeQueues } from '../../services/sizing';
import { withTimeoutOption, withTimeLimit, type SearchOptions } from '../timeout';
import { loadWithSettings, typedDesignIn } from '../load';
import { withModelOptions } from '../options';
import { report, table } from '../print/report';
import { writeReworked, OUTPUT, type OutputOptions } from '../changedModel';

interface Options extends SearchOptions, OutputOptions {
  readonly channel?: string;
  readonly buffers?: boolean;
  readonly heuristic?: boolean;
}

export const size = withTimeoutOption(
  withModelOptions(new Command('size'), 'examples/two-paths.xmas.json -o sized.xmas.json'),
)
  .description('add the fewest queue slots that restore the best rate')
  .argument('<file>')
  .option(...OUTPUT)
  .option('--channel <PATH>', 'the channel whose rate is reported')
  .option('--buffers', 'match slack: add empty buffers, and leave the queues as they are')
  .addOption(new Option('--heuristic', 'leave out the integer program').conflicts('buffers'))
  .action(async (file: string, options: Options) => {
    const model = loadWithSettings(file, options);
    const design = typedDesignIn(file, model, {});
    const by = options.buffers ? 'buffers' : 'slots';
    const wanted = { by, channel: options.channel, heuristic: options.heuristic } as const;
    const sizing = await withTimeLimit(options, (limit) => sizeQueues(design, limit, wanted));
    const { channel, added, before, after, ideal, exact, atLeast, additions, text } = sizing;
    const rows = additions.map(({ path, count }) => [path, count]);
    const written = writeReworked(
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
