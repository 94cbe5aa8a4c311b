import { Command, InvalidArgumentError } from 'commander';
import { compareStyles, DEFAULT_DELAYS, DEFAULT_STAGES } from '../../services/styles';
import { report, table } from '../print/report';

function between(least: number, most: number, text: string): number {
  if (/^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`"${text}" is not a whole number from ${least} to ${most}.`);
}

const delaysIn = (list: string): number[] => list.split(',').map((text) => between(0, 1000, text));

export const styles = new Command('styles')
  .description('run the nine styles of asynchronous pipeline, and compare period, latency and capacity')
  .option('--delays <A,B,…>', 'the logic delays to try, in ticks', delaysIn, DEFAULT_DELAYS)
  .option('--stages <N>', 'the length of each pipeline', (text) => between(2, 100, text), DEFAULT_STAGES)
  .option('--json', 'print one JSON object')
  .addHelpText('after', '\nExample:\n  garland styles --delays 0,10')
  .action((options: { delays: number[]; stages: number; json?: boolean }) => {
    const result = compareStyles(options.delays, options.stages);
    const columns = result.delays.map((delay) => `L=${delay}`);
    const periods = result.styles.map(({ style, periods }) => [style, ...periods.map((ticks) => +ticks.toFixed(2))]);
    report(options, result, [
      `${result.stages} stages with a logic delay of L ticks. A tick is one gate delay.`,
      ...table(['period', ...columns], periods),
      ...table(
        ['latency', ...columns],
        result.styles.map(({ style, latencies }) => [style, ...latencies]),
      ),
      ...table(
        ['capacity', 'packets'],
        result.styles.map(({ style, capacity }) => [style, capacity]),
      ),
    ]);
  });
