import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { stemOf } from '../../file/limits';
import { sweepCsv } from '../../export/sweep/csv';
import { sweepSvg } from '../../export/sweep/plot';
import { PLOTTED, type Plotted } from '../../export/sweep/plotted';
import { InputError } from '../../model/errors';
import { freshName } from '../../model/names';
import { defaultProbes } from '../../noc/sweep/defaultProbes';
import {
  bySeries,
  defaultWarmup,
  describeSaturation,
  narrowSaturation,
  parseValues,
  saturationOf,
  tasksOf,
} from '../../noc/sweep/sweep';
import type { Sweep, SweepPoint, Task } from '../../noc/sweep/sweep';
import { writeWhole } from '../io/files';
import { loadWithSettings, runOf } from '../load';
import { withModelOptions, wholeNumber, type ModelOptions } from '../options';
import { EXIT, report } from '../print/report';
import { idOf, mergeShards, parseShard, type Shard, type SweepResult } from '../sweep/shards';
import { pointLines } from '../sweep/table';
import { SweepPool } from '../sweep/pool';

interface Options extends ModelOptions {
  readonly rates?: string;
  readonly param?: Readonly<Record<string, string>>;
  readonly cycles: number;
  readonly warmup?: number;
  readonly seed: number;
  readonly saturation?: boolean;
  readonly predict?: boolean;
  readonly probe?: readonly string[];
  readonly shard?: Shard;
  readonly merge?: boolean;
  readonly jobs?: number;
  readonly csv?: string;
  readonly svg?: string;
  readonly plot: Plotted;
}

function addParam(text: string, params: Options['param']): Options['param'] {
  const match = /^([^=]+)=(.+)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write NAME=VALUES, as in depth=2,4,8.');
  return { ...params, [match[1].trim()]: match[2] };
}

function addProbe(path: string, probes: readonly string[] = []): string[] {
  return [...new Set([...probes, path])];
}

export const sweep = withModelOptions(
  new Command('sweep'),
  'mesh.xmas.json --rates 0.05:0.5:0.05 --cycles 20000 --param depth=2,4 --svg curve.svg',
)
  .description('measure latency and throughput over loads and parameters')
  .argument('<file...>', 'one model, or several to compare')
  .option('--rates <A,B,…>', 'loads in flits per node per cycle; FIRST:LAST:STEP is a range')
  .option('--param <NAME=A,B,…>', 'values for a constant, or a parameter of the top module (repeatable)', addParam)
  .option('--probe <PATH>', 'time the transactions of this probe, in place of the packets (repeatable)', addProbe)
  .option('--cycles <N>', 'the cycles to measure at each point', wholeNumber, 10_000)
  .option('--warmup <N>', 'the cycles to run before those (default: a tenth of them)', wholeNumber)
  .option('--seed <S>', 'the seed of every point', wholeNumber, 1)
  .addOption(new Option('--saturation', 'add points that close in on the saturation point').conflicts('shard'))
  .option('--predict', 'add the latency by the analytical model for priority arbiters')
  .option('--shard <I/N>', 'run only the Ith of N parts, counting from 1', parseShard)
  .addOption(
    new Option('--merge', 'the files are the JSON output of all shards: put them together').conflicts([
      'shard',
      'rates',
      'param',
      'probe',
      'saturation',
    ]),
  )
  .option('--jobs <N>', 'the number of threads (default: one for each core)', wholeNumber)
  .option('--csv <OUT>', 'write the points as a CSV file')
  .option('--svg <OUT>', 'write the plot')
  .addOption(new Option('--plot <Y>', 'what the plot shows').choices(Object.keys(PLOTTED)).default('latency'))
  .action(async (files: string[], options: Options) => {
    const result = options.merge ? mergeShards(files) : await measure(files, options);
    const { points, along } = result;
    refuseWithoutProbe(
      options,
      points.every(({ probe }) => probe),
    );
    if (options.csv !== undefined) writeWhole(options.csv, sweepCsv(points));
    if (options.svg !== undefined) writeWhole(options.svg, sweepSvg(points, { x: along, y: options.plot }));
    const saturation = result.shard || along ? undefined : saturationOf(points);
    report(
      options,
      { ...result, saturation },
      [...bySeries(points)].flatMap(([series, own], k) => [
        ...(k > 0 ? [''] : []),
        series,
        ...pointLines(own, along),
        ...(saturation ? ['', describeSaturation(saturation[k])] : []),
      ]),
    );
    if (points.some(({ deadlock, failed }) => deadlock || failed)) process.exitCode = EXIT.modelFault;
  });

function refuseWithoutProbe({ plot }: Options, hasProbe: boolean): void {
  if (PLOTTED[plot].needsProbe && !hasProbe) throw new InputError(`--plot ${plot} needs a --probe.`);
}

async function measure(files: readonly string[], options: Options): Promise<SweepResult> {
  const { cycles, warmup = defaultWarmup(cycles), seed, shard, predict, jobs = availableParallelism() } = options;
  if (options.saturation && !options.rates) throw new InputError('--saturation needs --rates to start from.');
  const names = new Set<string>();
  const designs = files.map((file) => {
    const name = freshName(stemOf(basename(file)), names);
    names.add(name);
    return { name, model: loadWithSettings(file, options) };
  });
  const params = Object.fromEntries(
    Object.entries(options.param ?? {}).map(([name, text]) => [name, parseValues(text)]),
  );
  const rates = options.rates === undefined ? undefined : parseValues(options.rates);
  const settings = { designs, rates, params, cycles, warmup, seed, predict };
  const probes = options.probe ?? (predict ? undefined : defaultProbes(settings));
  refuseWithoutProbe(options, probes !== undefined);
  const plan: Sweep = { ...settings, probes };
  const all = tasksOf(plan);
  const tasks = shard ? all.filter(({ index }) => index % shard[1] === shard[0] - 1) : all;

  const pool = new SweepPool(plan, Math.min(jobs, tasks.length));
  let done = 0;
  const show = (text: string): void => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  };
  const countPoint = (): void => {
    done++;
    show(`${done} of ${Math.max(done, tasks.length)} points`);
  };
  const run = (some: readonly Task[]): Promise<SweepPoint[]> => pool.run(some, countPoint);
  try {
    const first = await run(tasks);
    const points = options.saturation ? await narrowSaturation(tasks, first, run) : first;
    return { id: idOf(plan), cycles, warmup, seed, along: rates ? undefined : Object.keys(params)[0], shard, points };
  } catch (error) {
    // Report a model's errors as every other command does. Checking for them first would delay each sound sweep.
    const variants = new Map(tasks.map((task) => [JSON.stringify([task.design, task.set]), task]));
    for (const { design, set } of variants.values())
      runOf(files[design], designs[design].model, { set, scenario: false });
    throw error;
  } finally {
    show('');
    await pool.end();
  }
}
