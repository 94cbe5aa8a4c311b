import { Command } from 'commander';
import { traceLine } from '../../formats/trace';
import { VcdWriter } from '../../formats/vcd';
import { plural } from '../../model/names';
import { DEFAULT_SEED, Simulation } from '../../sim/simulation';
import { OutputFile } from '../files';
import { loadDesign } from '../load';
import { readsModels, wholeNumber, type ModelOptions } from '../options';
import { report, table } from '../report';

interface Options extends ModelOptions {
  readonly cycles: number;
  readonly seed: number;
  readonly stats?: boolean;
  readonly trace?: string;
  readonly vcd?: string;
}

export const sim = readsModels(new Command('sim'), 'examples/credit-loop.xmas.json --cycles 1000 --set k=3 --stats')
  .description('simulate a model')
  .argument('<file>')
  .requiredOption('--cycles <N>', 'how many cycles to run', wholeNumber)
  .option('--seed <S>', 'the seed of all random choices', wholeNumber, DEFAULT_SEED)
  .option('--stats', 'report on every channel and queue')
  .option('--trace <OUT>', 'write every cycle as a line of JSON')
  .option('--vcd <OUT>', 'write the waves as a VCD file')
  .action((file: string, options: Options) => {
    const { cycles, seed } = options;
    const simulation = new Simulation(loadDesign(file, options), { seed, statistics: options.stats });
    if (options.trace === undefined && options.vcd === undefined) simulation.run(cycles);
    else record(simulation, options);

    const sinks = simulation.received();
    const statistics = options.stats ? simulation.statistics() : undefined;
    report(options, { cycles, seed, sinks, ...statistics }, [
      `${file}: ${plural(cycles, 'cycle')}, seed ${seed}`,
      ...table(
        ['Sink', 'Packets', 'Per cycle'],
        Object.entries(sinks).map(([path, count]) => [path, count, (count / (cycles || 1)).toFixed(3)]),
      ),
      ...table(
        ['Channel', 'Transfers', 'Stalls', 'Idle'],
        Object.entries(statistics?.channels ?? {}).map(([path, { transfers, stalls, idle }]) => [
          path,
          transfers,
          stalls,
          idle,
        ]),
      ),
      ...table(
        ['Queue', 'Mean', 'Max'],
        Object.entries(statistics?.queues ?? {}).map(([path, { mean, max }]) => [path, mean.toFixed(2), max]),
      ),
    ]);
  });

function record(simulation: Simulation, options: Options): void {
  const [trace, vcd] = [options.trace, options.vcd].map((path) =>
    path === undefined ? undefined : new OutputFile(path),
  );
  const waves = new VcdWriter(simulation);
  vcd?.write(waves.header());
  for (; simulation.cycle < options.cycles; simulation.run(1)) {
    trace?.write(traceLine(simulation));
    vcd?.write(waves.cycle());
  }
  vcd?.write(waves.timestamp());
  trace?.finish();
  vcd?.finish();
}
