import { Command } from 'commander';
import { fraction } from '../../graph/ratio';
import { boundEarlyThroughput, findThroughput, type Loop, type ThroughputOptions } from '../../services/throughput';
import { withTimeoutOption, withTimeLimit, type SearchOptions } from '../timeout';
import { loadModel, typedDesignIn } from '../load';
import { withModelOptions, wholeNumber } from '../options';
import { report, table } from '../print/report';

/** More are listed only in the JSON. */
const STEPS_SHOWN = 40;

export const throughput = withTimeoutOption(withModelOptions(new Command('throughput'), 'examples/two-paths.xmas.json'))
  .description('find the steady rate of a channel, and the loop that limits it')
  .argument('<file>')
  .option('--channel <PATH>', "the channel (default: the first sink's input, or else the first channel)")
  .option('--cycles <N>', 'how long to simulate, if no exact method applies', wholeNumber)
  .option('--seed <S>', 'the seed of that simulation (default: 1)', wholeNumber)
  .action(async (file: string, options: SearchOptions & ThroughputOptions) => {
    const design = typedDesignIn(file, loadModel(file), options);
    const { result, early } = await withTimeLimit(options, async (limit) => ({
      result: findThroughput(design, limit, options),
      early: await boundEarlyThroughput(design, limit, options),
    }));
    const { channel, method, rate, interval, critical, ideal, text } = result;
    const data = {
      throughput: fraction(rate),
      channel,
      method,
      interval,
      ideal: ideal ? fraction(ideal.rate) : null,
      critical: critical?.paths ?? [],
      steps: critical?.steps ?? [],
      bound: early?.bound,
      needs: early?.needs,
      message: text,
    };
    report(options, data, [
      ...(interval ? [] : [fraction(rate)]),
      text,
      ...(early ? [early.text] : []),
      ...(critical ? loopLines(critical) : []),
    ]);
  });

function loopLines({ steps }: Loop): string[] {
  const rows = steps
    .slice(0, STEPS_SHOWN)
    .map(({ path, backwards, tokens, cycles }) => [backwards ? `${path} (free slots)` : path, tokens, cycles]);
  const more = steps.length > STEPS_SHOWN ? [`and ${steps.length - STEPS_SHOWN} more; --json has them all.`] : [];
  return [...table(['Critical loop', 'Tokens', 'Cycles'], rows), ...more];
}
