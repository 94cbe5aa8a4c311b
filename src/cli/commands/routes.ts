import { Command } from 'commander';
import { describePacket } from '../../packets/layout';
import { checkRouting, FLOOD_CYCLES } from '../../services/routing';
import { loadModel, runOf } from '../load';
import { withModelOptions, wholeNumber, type ModelOptions } from '../options';
import { EXIT, report, table } from '../print/report';

interface Options extends ModelOptions {
  readonly seed: number;
  readonly cycles: number;
}

export const routes = withModelOptions(new Command('routes'), 'examples/hermes.xmas.json --set mixed=1')
  .description("check a network's routes, its dependency graph, and that it empties")
  .argument('<file>')
  .option('--cycles <N>', 'how long to flood the network before it must empty', wholeNumber, FLOOD_CYCLES)
  .option('--seed <S>', 'the seed of the flood', wholeNumber, 1)
  .action((file: string, options: Options) => {
    const model = loadModel(file);
    runOf(file, model, { ...options, scenario: false });
    const { findings, routes: found, evacuation } = checkRouting(model, options.set, options.seed, options.cycles);
    const verdict =
      (['bad', 'unknown'] as const).find((worst) => findings.some((own) => own.verdict === worst)) ?? 'good';
    report(options, { verdict, ...found, evacuation }, [
      ...findings.map(({ text }) => text),
      ...(found?.faults.length ? ['', ...found.faults.map(({ message }) => message)] : []),
      ...table(
        ['Queue in the cycle', 'Filled with'],
        found?.cycle?.map(({ queue, packet }) => [queue, describePacket(packet)]) ?? [],
      ),
      ...table(['Hops', 'Routes'], found?.hops.flatMap((count, hops) => (count > 0 ? [[hops, count]] : [])) ?? []),
    ]);
    process.exitCode = { good: EXIT.ok, bad: EXIT.modelFault, unknown: EXIT.noVerdict }[verdict];
  });
