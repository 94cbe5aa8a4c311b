import { Command } from 'commander';
import type { Design } from '../../compile/compile';
import { hasChecks, isDrawnEnd } from '../../compile/network';
import { CheckedRun } from '../../debug/checkedRun';
import { Flits } from '../../sim/flits';
import { BACKLOG_NOTE } from '../../sim/statistics/latency';
import { Tally, type RangeStatistics } from '../../sim/statistics/tally';
import { statisticsCsv } from '../../export/statistics';
import { matrixCsv, matrixSvg } from '../../export/matrix';
import { matrixOfRun } from '../../sim/statistics/matrix';
import { traceLine } from '../../export/waves/trace';
import { VcdWriter } from '../../export/waves/vcd';
import { InputError } from '../../model/errors';
import { grouped, plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { plainViolation, type Violation } from '../../sim/monitors';
import { Simulation } from '../../sim/simulation';
import { configOf } from '../../primitives/nodes';
import { source } from '../../primitives/source';
import { OutputFile } from '../io/files';
import { loadRun } from '../load';
import { figureOption, isCsv, matrixOption, type MatrixOptions } from '../matrix';
import { withModelOptions, withRunOptions, wholeNumber, type RunOptions } from '../options';
import { Progress } from '../print/progress';
import { EXIT, report, table } from '../print/report';
import { coverageLines, statisticsJson, statisticsLines } from '../print/statistics';

interface Options extends RunOptions, MatrixOptions {
  readonly cycles: number;
  readonly from: number;
  readonly stats?: boolean;
  readonly coverage?: boolean;
  readonly keepGoing?: boolean;
  readonly csv?: string;
  readonly trace?: string;
  readonly vcd?: string;
}

export const sim = withRunOptions(
  withModelOptions(new Command('sim'), 'examples/credit-loop.xmas.json --cycles 1000 --set k=3 --stats'),
)
  .description('simulate a model')
  .argument('<file>')
  .requiredOption('--cycles <N>', 'how many cycles to run from reset, or ticks in a model with clocks', wholeNumber)
  .option('--stats', 'report on every channel and queue, and on latency')
  .option('--coverage', 'list the channels that never transferred or stalled, and the rules that never fired')
  .option('--csv <OUT>', 'write the statistics as a CSV file')
  .addOption(matrixOption())
  .addOption(figureOption())
  .option('--trace <OUT>', 'write every cycle as a line of JSON')
  .option('--vcd <OUT>', 'write the waves as a VCD file')
  .option('--from <N>', 'the first cycle of the statistics, the coverage, the trace and the waves', wholeNumber, 0)
  .option('--keep-going', 'run on after an assertion has failed')
  .action((file: string, options: Options) => {
    if (options.from > options.cycles)
      throw new InputError('--from lies beyond the end of the run, which --cycles sets.');
    const { design, scenario } = loadRun(file, options);
    const counts = options.stats || options.coverage || options.csv !== undefined || options.matrix !== undefined;
    const tally = counts ? new Tally(design, scenario) : undefined;
    const simulation = tally?.simulation ?? new Simulation(design, scenario);
    const progress = new Progress();
    const { violations, statistics } = progress.during(() => run(simulation, tally, options, progress));

    const cycles = simulation.cycle;
    const sinks = simulation.received();
    const { seed, forced } = scenario;
    const data = {
      cycles,
      seed,
      sinks,
      ...(simulation.trace && { trace: simulation.trace.progress(simulation) }),
      ...(options.from > 0 && { from: options.from }),
      ...(statistics && options.stats && statisticsJson(statistics)),
      ...(statistics && options.coverage && { coverage: statistics.coverage }),
      ...(hasChecks(design.network) && { violations: violations.map(plainViolation) }),
    };
    const unit = timeUnit(design.network);
    report(options, data, [
      `${file}: ${plural(cycles, unit)}, seed ${seed}${forced.length > 0 ? `, ${plural(forced.length, 'forced choice')}` : ''}`,
      ...table(
        ['Sink', deliversFlits(design) ? 'Flits' : 'Packets', `Per ${unit}`],
        Object.entries(sinks).map(([path, count]) => [path, count, (count / (cycles || 1)).toFixed(3)]),
      ),
      ...(simulation.trace ? ['', simulation.trace.describe(simulation)] : []),
      ...(statistics ? measuredLines(design, statistics, options) : []),
      ...(violations.length > 0 ? [''] : []),
      ...violations.map(({ message }) => `Assertion failed. ${message}`),
    ]);
    if (violations.length > 0) process.exitCode = EXIT.modelFault;
  });

function measuredLines(design: Design, statistics: RangeStatistics, { from, stats, coverage }: Options): string[] {
  return [
    ...(from > 0 ? ['', `From ${timeUnit(design.network)} ${grouped(from)} on:`] : []),
    ...(stats ? statisticsLines(statistics) : []),
    ...(stats && statistics.latency.all && hasBacklog(design) ? ['', BACKLOG_NOTE] : []),
    ...(coverage ? coverageLines(statistics.coverage) : []),
  ];
}

function matrixText(statistics: RangeStatistics, options: Options): string {
  const matrix = matrixOfRun(statistics);
  return isCsv(options.matrix ?? '') ? matrixCsv(matrix) : matrixSvg(matrix, { figure: options.matrixOf });
}

function deliversFlits(design: Design): boolean {
  const flits = new Flits(design);
  return design.network.nodes.some((node) => isDrawnEnd(node, 'sink') && flits.areOn(node.inputs[0]));
}

function hasBacklog({ network }: Design): boolean {
  return network.nodes.some((node) => configOf(node, source)?.backlog);
}

function run(
  simulation: Simulation,
  tally: Tally | undefined,
  options: Options,
  progress: Progress,
): { violations: Violation[]; statistics?: RangeStatistics } {
  // A trace is read line by line, and scripts may expect the report after it.
  const trace = options.trace === undefined ? undefined : new OutputFile(options.trace, { allowsReport: true });
  const vcd = options.vcd === undefined ? undefined : new OutputFile(options.vcd);
  const csv = options.csv === undefined ? undefined : new OutputFile(options.csv);
  const matrix = options.matrix === undefined ? undefined : new OutputFile(options.matrix);
  const checked = new CheckedRun(simulation, options.keepGoing ?? false);
  const onProgress = (cycle: number): void => progress.update(cycle, options.cycles);
  checked.runTo(options.from, { tally, onProgress });
  tally?.begin();
  const waves = new VcdWriter(simulation);
  const record = (): void => {
    trace?.write(traceLine(simulation));
    vcd?.write(waves.cycle());
  };
  vcd?.write(waves.header());
  checked.runTo(options.cycles, { tally, record: (trace ?? vcd) && record, onProgress });
  vcd?.write(waves.timestamp());
  const statistics = tally?.report();
  if (statistics) csv?.write(statisticsCsv(statistics));
  if (statistics) matrix?.write(matrixText(statistics, options));
  for (const file of [trace, vcd, csv, matrix]) file?.finish();
  return { violations: checked.violations, statistics };
}
