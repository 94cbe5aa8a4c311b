import { Command } from 'commander';
import { fraction } from '../../graph/ratio';
import { findSchedule } from '../../services/schedule';
import { withTimeoutOption, withTimeLimit, type SearchOptions } from '../timeout';
import { loadWithSettings, typedDesignIn } from '../load';
import { withModelOptions } from '../options';
import { report, table } from '../print/report';
import { writeReworked, OUTPUT, type OutputOptions } from '../changedModel';

export const schedule = withTimeoutOption(
  withModelOptions(new Command('schedule'), 'examples/static-schedule.xmas.json -o static.xmas.json'),
)
  .description('replace the handshakes by a static schedule')
  .argument('<file>')
  .option(...OUTPUT)
  .action(async (file: string, options: SearchOptions & OutputOptions) => {
    const model = loadWithSettings(file, options);
    typedDesignIn(file, model, {});
    const result = await withTimeLimit(options, (limit) => findSchedule(model, limit));
    const words = result.words.map(({ path, word }) => [path, word]);
    const latencies = result.latencies.map(({ path, added }) => [path, added]);
    const fractional = result.fractional.map(({ path, hold }) => ({ channel: path, hold }));
    const written = writeReworked(options, model, result.reworks);
    report(
      options,
      {
        throughput: fraction(result.rate),
        words: Object.fromEntries(words),
        latencies: Object.fromEntries(latencies),
        fractional,
        sideEffects: written.sideEffects,
        message: result.text,
      },
      [
        result.text,
        ...table(['Node', 'Fires on'], words),
        ...table(['Channel', 'More registers'], latencies),
        ...table(['Fractional register in', 'Holds on'], fractional.map(Object.values)),
        ...written.lines,
      ],
    );
  });
