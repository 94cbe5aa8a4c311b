import { Command, InvalidArgumentError } from 'commander';
import { compareDesigns, DEFAULT_PACKETS, type StreamComparison } from '../../services/comparison';
import { withTimeoutOption, withTimeLimit, type SearchOptions } from '../timeout';
import { loadModel, typedDesignIn } from '../load';
import { withModelOptions, repeatable, wholeNumber } from '../options';
import { EXIT, report, table } from '../print/report';

const MAX_PACKETS = 1_000_000;
const EXITS = { same: EXIT.ok, different: EXIT.modelFault, unknown: EXIT.noVerdict };

function packetCount(text: string): number {
  const count = wholeNumber(text);
  if (count < 1 || count > MAX_PACKETS) throw new InvalidArgumentError('It must be from 1 to a million.');
  return count;
}

function endingOf({ difference, undecided }: StreamComparison): string {
  if (difference) return 'differs';
  return undecided ? 'unknown' : '';
}

export const compare = withTimeoutOption(
  withModelOptions(new Command('compare'), 'examples/two-paths.xmas.json sized.xmas.json'),
)
  .description('check that two models carry the same packets in the same order')
  .argument('<first>')
  .argument('<second>')
  .option('--channel <PATH>', 'a channel of both (repeatable; default: the inputs of their sinks)', repeatable)
  .option('--packets <N>', 'how many packets to compare on each', packetCount, DEFAULT_PACKETS)
  .option('--seed <S>', 'the seed of both runs (default: 1)', wholeNumber)
  .action(
    async (a: string, b: string, options: SearchOptions & { channel?: string[]; packets: number; seed?: number }) => {
      const first = typedDesignIn(a, loadModel(a), options);
      const second = typedDesignIn(b, loadModel(b), options);
      const { verdict, streams, text } = await withTimeLimit(options, (limit) =>
        compareDesigns(first, second, limit, { ...options, channels: options.channel }),
      );
      const data = streams.map(({ path, agreed, difference }) => [
        path,
        { agreed, first: difference?.[0], second: difference?.[1] },
      ]);
      const rows = streams.map((stream) => [stream.path, stream.agreed, endingOf(stream)]);
      report(options, { flows: verdict, streams: Object.fromEntries(data), message: text }, [
        text,
        ...table(['Stream', 'Packets that agree', 'Then'], rows),
      ]);
      process.exitCode = EXITS[verdict];
    },
  );
