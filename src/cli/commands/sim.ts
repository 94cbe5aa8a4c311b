import { Command } from 'commander';
import { Tally, type RangeStatistics } from '../../debug/statistics/tally';
import { statisticsCsv } from '../../formats/csv';
import { traceLine } from '../../formats/trace';
import { VcdWriter } from '../../formats/vcd';
import { InputError } from '../../model/errors';
import { grouped, plural } from '../../model/names';
import type { Violation } from '../../sim/monitors';
import { CYCLES_PER_REPORT, Simulation } from '../../sim/simulation';
import { OutputFile } from '../files';
import { loadRun } from '../load';
import { readsModels, replaysScenarios, wholeNumber, type RunOptions } from '../options';
import { Progress } from '../progress';
import { EXIT, report, table } from '../report';
import { coverageLines, statisticsJson, statisticsLines } from '../statistics';

interface Options extends RunOptions {
  readonly cycles: number;
  readonly from: number;
  readonly stats?: boolean;
  readonly coverage?: boolean;
  readonly keepGoing?: boolean;
  readonly csv?: string;
  readonly trace?: string;
  readonly vcd?: string;
}

export const sim = replaysScenarios(
  readsModels(new Command('sim'), 'examples/credit-loop.xmas.json --cycles 1000 --set k=3 --stats'),
)
  .description('simulate a model')
  .argument('<file>')
  .requiredOption('--cycles <N>', 'how many cycles to run', wholeNumber)
  .option('--stats', 'report on every channel and queue, and on latency')
  .option('--coverage', 'list the channels that never transferred or never stalled')
  .option('--csv <OUT>', 'write the statistics as a CSV file')
  .option('--trace <OUT>', 'write every cycle as a line of JSON')
  .option('--vcd <OUT>', 'write the waves as a VCD file')
  .option('--from <N>', 'the first cycle of the statistics, the coverage, the trace and the waves', wholeNumber, 0)
  .option('--keep-going', 'run on after an assertion has failed')
  .action((file: string, options: Options) => {
    if (options.from > options.cycles)
      throw new InputError('--from lies beyond the end of the run, which --cycles sets.');
    const { design, scenario } = loadRun(file, options);
    const simulation = new Simulation(design, scenario);
    const progress = new Progress();
    const { violations, statistics } = progress.during(() => run(simulation, options, progress));

    const [cycles, sinks, { seed, forced }] = [simulation.cycle, simulation.received(), scenario];
    const data = {
      cycles,
      seed,
      sinks,
      ...(options.from > 0 && { from: options.from }),
      ...(options.stats && statisticsJson(statistics!)),
      ...(options.coverage && { coverage: statistics!.coverage }),
      ...(design.network.assertions.length > 0 && {
        violations: violations.map(({ cycle, channel, message }) => ({ cycle, channel, message })),
      }),
    };
    report(options, data, [
      `${file}: ${plural(cycles, 'cycle')}, seed ${seed}${forced.length > 0 ? `, ${plural(forced.length, 'forced choice')}` : ''}`,
      ...table(
        ['Sink', 'Packets', 'Per cycle'],
        Object.entries(sinks).map(([path, count]) => [path, count, (count / (cycles || 1)).toFixed(3)]),
      ),
      ...(statistics && options.from > 0 ? ['', `From cycle ${grouped(options.from)} on:`] : []),
      ...(options.stats ? statisticsLines(statistics!) : []),
      ...(options.coverage ? coverageLines(statistics!.coverage) : []),
      ...(violations.length > 0 ? [''] : []),
      ...violations.map(({ message }) => `Assertion failed. ${message}`),
    ]);
    if (violations.length > 0) process.exitCode = EXIT.modelFault;
  });

/** Runs at full speed, but takes the cycles back if an assertion fails in one of them. */
function runsClean(simulation: Simulation, cycles: number): boolean {
  const [state, failed] = [simulation.save(), simulation.failedCycles];
  simulation.run(cycles);
  if (simulation.failedCycles === failed) return true;
  simulation.restore(state);
  return false;
}

/** Gives each assertion's first failure. The cycle in which one stops the run is still run and recorded. */
function run(
  simulation: Simulation,
  options: Options,
  progress: Progress,
): { violations: Violation[]; statistics?: RangeStatistics } {
  const [trace, vcd, csv] = [options.trace, options.vcd, options.csv].map((path) =>
    path === undefined ? undefined : new OutputFile(path),
  );
  const violations = new Map<Violation['place'], Violation>();
  const stopped = (): boolean => violations.size > 0 && !options.keepGoing;
  const checks = simulation.design.network.assertions.length > 0;
  const runTo = (end: number, record?: () => void): void => {
    while (simulation.cycle < end && !stopped()) {
      const stride = Math.min(end - simulation.cycle, CYCLES_PER_REPORT);
      if (!record && !checks) simulation.run(stride);
      else if (record || !runsClean(simulation, stride)) {
        for (let k = 0; k < stride && !stopped(); k++, simulation.run(1)) {
          record?.();
          if (!simulation.violates()) continue;
          for (const found of simulation.violations())
            if (!violations.has(found.place)) violations.set(found.place, found);
        }
      }
      progress.update(simulation.cycle, options.cycles);
    }
  };

  runTo(options.from);
  const tally = options.stats || options.coverage || csv ? new Tally(simulation) : undefined;
  const waves = new VcdWriter(simulation);
  const record = (): void => {
    tally?.count();
    trace?.write(traceLine(simulation));
    vcd?.write(waves.cycle());
  };
  vcd?.write(waves.header());
  runTo(options.cycles, (tally ?? trace ?? vcd) && record);
  vcd?.write(waves.timestamp());
  const statistics = tally?.report();
  csv?.write(statisticsCsv(statistics!));
  for (const file of [trace, vcd, csv]) file?.finish();
  return { violations: [...violations.values()], statistics };
}
