import { Command } from 'commander';
import { analyseSchedule } from '../../performance/schedule';
import { fraction } from '../../graph/ratio';
import { searches, withBudget, type SearchOptions } from '../analyse';
import { loadSettled, typedDesignIn } from '../load';
import { readsModels } from '../options';
import { report, table } from '../report';
import { deliverReworked } from '../reworked';
import { OUTPUT, type OutputOptions } from '../reworking';

/** Half a schedule is of no use. */
const NO_GRACE = 0;

export const schedule = searches(
  readsModels(new Command('schedule'), 'examples/static-schedule.xmas.json -o static.xmas.json'),
)
  .description('replace the handshakes by a static schedule')
  .argument('<file>')
  .option(...OUTPUT)
  .action((file: string, options: SearchOptions & OutputOptions) => {
    const model = loadSettled(file, options);
    typedDesignIn(file, model, {});
    const result = withBudget(options, (budget) => analyseSchedule(model, {}, budget), NO_GRACE);
    const words = result.words.map(({ path, word }) => [path, word]);
    const latencies = result.latencies.map(({ path, added }) => [path, added]);
    const fractional = result.fractional.map(({ path, hold }) => ({ channel: path, hold }));
    const written = deliverReworked(options, model, result.reworks);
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
