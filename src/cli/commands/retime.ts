import { Command } from 'commander';
import { fraction } from '../../graph/ratio';
import { InputError } from '../../model/errors';
import { rounded } from '../../model/names';
import { findRetiming, type TradeOff } from '../../services/retiming';
import { Unfinished } from '../../services/timeLimit';
import { withTimeoutOption, withTimeLimit, type SearchOptions } from '../timeout';
import { loadWithSettings, typedDesignIn } from '../load';
import { withModelOptions, wholeNumber } from '../options';
import { EXIT, report, table } from '../print/report';
import { writeReworked, OUTPUT, type OutputOptions } from '../changedModel';

const figures = ({ cycleTime, rate, effective, buffers, bubbles }: TradeOff): object => ({
  cycleTime,
  throughput: fraction(rate),
  effective,
  buffers,
  bubbles,
});

export const retime = withTimeoutOption(
  withModelOptions(new Command('retime'), 'examples/recycling.xmas.json -o retimed.xmas.json'),
)
  .description('move and add buffers for the least time per packet')
  .argument('<file>')
  .option(...OUTPUT)
  .option('--cycle-time <T>', 'choose the highest rate within this cycle time', wholeNumber)
  .action(async (file: string, options: SearchOptions & OutputOptions & { cycleTime?: number }) => {
    const model = loadWithSettings(file, options);
    typedDesignIn(file, model, {});
    const result = await withTimeLimit(options, (limit) => findRetiming(model, limit));
    const { drawn, exact, text } = result;
    const longest = options.cycleTime;
    const chosen = longest === undefined ? result.best : result.options.find(({ cycleTime }) => cycleTime <= longest);
    if (!chosen) {
      const shortest = `The shortest cycle time that was found is ${(result.options.at(-1) ?? drawn).cycleTime}.`;
      throw exact ? new InputError(shortest) : new Unfinished(`${shortest} ${text}`);
    }
    const rows = [drawn, ...result.options].map((own) => [
      [own === drawn ? 'as drawn' : 'retimed', ...(own === chosen ? ['chosen'] : [])].join(', '),
      own.cycleTime,
      fraction(own.rate),
      rounded(own.effective),
      own.buffers,
      own.bubbles,
    ]);
    const written = writeReworked(options, model, chosen.reworks);
    report(
      options,
      {
        drawn: figures(drawn),
        chosen: figures(chosen),
        options: result.options.map(figures),
        exact,
        sideEffects: written.sideEffects,
        message: text,
      },
      [text, ...table(['Design', 'Cycle time', 'Rate', 'Effective', 'Buffers', 'Empty'], rows), ...written.lines],
    );
    if (result.options.length === 0) process.exitCode = EXIT.noVerdict;
  });
