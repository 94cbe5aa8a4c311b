import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { stemOf } from '../../file/limits';
import { InputError } from '../../model/errors';
import { compile } from '../../compile/compile';
import { isError } from '../../compile/problems';
import { withSettings } from '../../compile/settings';
import { freshName } from '../../model/names';
import { defaultProbes, unlessRefused } from '../../noc/sweep/defaultProbes';
import { narrowSaturation, saturationOf } from '../../noc/sweep/saturation';
import { withoutSweeps } from '../../noc/sweep/stored';
import { defaultWarmup, labelWith, parseValues, tasksOf } from '../../noc/sweep/sweep';
import type { Sweep, SweepPoint, Task } from '../../noc/sweep/sweep';
import { PLOTTED } from '../../export/sweep/plotted';
import { writeIfAsked } from '../changedModel';
import { loadModel } from '../load';
import { figureOption, matrixOption } from '../matrix';
import { withModelOptions, wholeNumber, type ModelOptions } from '../options';
import { EXIT, ModelFault, report } from '../print/report';
import { curveLines, refuseWithoutProbe, writeFiles, type OutputOptions } from '../sweep/output';
import { SweepPool } from '../sweep/pool';
import { idOf, mergeShards, parseShard, type Shard, type SweepResult } from '../sweep/shards';
import { readStored, withResults } from '../sweep/stored';

/** Options that ask for a measurement. */
const MEASURING = ['shard', 'rates', 'param', 'probe', 'saturation', 'detail', 'class', 'scale', 'output'];

interface Options extends ModelOptions, OutputOptions {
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
  readonly detail?: boolean;
  readonly class?: string;
  readonly scale?: boolean;
  readonly output?: string;
  readonly stored?: boolean;
  readonly along?: string;
}

function addParam(text: string, params: Options['param']): Options['param'] {
  const match = /^([^=]+)=(.+)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write NAME=VALUES, as in depth=2,4,8.');
  return { ...params, [match[1].trim()]: match[2] };
}

function oneValue(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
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
  .option('--rates <A,B,…>', 'loads in flits per node per cycle, of responses if any; FIRST:LAST:STEP is a range')
  .option('--param <NAME=A,B,…>', 'values for a constant, or a parameter of the top module (repeatable)', addParam)
  .option('--probe <PATH>', 'time the transactions of this probe, in place of the packets (repeatable)', addProbe)
  .option('--cycles <N>', 'the cycles to measure at each point', wholeNumber, 10_000)
  .option('--warmup <N>', 'the cycles to run before those (default: a tenth of them)', wholeNumber)
  .option('--seed <S>', 'the seed of every point', wholeNumber, 1)
  .addOption(new Option('--saturation', 'add points that close in on the saturation point').conflicts('shard'))
  .option('--predict', 'add the latency by the analytical model for priority arbiters')
  .option('--scale', "scale the sources' own rates together, in place of giving all the same")
  .option('--detail', 'time each packet, for percentiles, classes and flows (slower)')
  .option('--class <FIELD>', 'the field that tells the classes apart (default: class)')
  .option('--shard <I/N>', 'run only the Ith of N parts, counting from 1', parseShard)
  .addOption(
    new Option('--merge', 'the files are the JSON output of all shards: put them together').conflicts(MEASURING),
  )
  .addOption(new Option('-o, --output <OUT>', 'write the model with these curves stored in it').conflicts('shard'))
  .addOption(
    new Option('--stored', 'show the curves that the models have stored, and run nothing').conflicts([
      ...MEASURING,
      'merge',
      'predict',
      'set',
    ]),
  )
  .addOption(
    new Option('--along <NAME>', 'show the stored curves that run along this parameter').implies({ stored: true }),
  )
  .option('--jobs <N>', 'the number of threads (default: one for each core)', wholeNumber)
  .option('--csv <OUT>', 'write the points as a CSV file')
  .option('--svg <OUT>', 'write the plot')
  .addOption(new Option('--plot <Y>', 'what the plot shows').choices(Object.keys(PLOTTED)).default('latency'))
  .addOption(matrixOption())
  .addOption(figureOption())
  .option('--at <X>', 'the load or value of the point for --matrix (default: the highest stable load)', oneValue)
  .action(async (files: string[], options: Options) => {
    if (options.stored) return show(readStored(files, options.along), options);
    if (options.merge) return show(mergeShards(files), options);
    const { result, remarks } = await measure(files, options);
    show(result, options, remarks);
  });

function show(
  result: Partial<SweepResult> & Pick<SweepResult, 'points'>,
  options: Options,
  remarks: readonly string[] = [],
): void {
  const { points, along, shard } = result;
  writeFiles(points, options, along);
  const saturation = shard || along ? undefined : saturationOf(points);
  report(options, { ...result, saturation }, [...curveLines(points, !shard, along), ...remarks]);
  if (points.some(({ deadlock, failed }) => deadlock || failed)) process.exitCode = EXIT.modelFault;
}

async function measure(
  files: readonly string[],
  options: Options,
): Promise<{ result: SweepResult; remarks: string[] }> {
  const { cycles, warmup = defaultWarmup(cycles), seed, shard, predict, jobs = availableParallelism() } = options;
  if (options.saturation && !options.rates) throw new InputError('--saturation needs --rates to start from.');
  if (options.output !== undefined && files.length > 1)
    throw new InputError(
      '--output stores the curves of one model. Sweep each on its own, and compare them with --stored.',
    );
  const models = files.map(loadModel);
  const names = new Set<string>();
  const designs = files.map((file, k) => {
    const name = freshName(stemOf(basename(file)), names);
    names.add(name);
    return { name, model: withSettings(withoutSweeps(models[k]), options.set) };
  });
  const params = Object.fromEntries(
    Object.entries(options.param ?? {}).map(([name, text]) => [name, parseValues(text)]),
  );
  const rates = options.rates === undefined ? undefined : parseValues(options.rates);
  const settings = { designs, rates, params, cycles, warmup, seed, predict, scale: options.scale };
  const probes = options.probe ?? (predict ? undefined : defaultProbes(settings));
  refuseWithoutProbe(options, probes !== undefined);
  const needsDetail =
    options.class !== undefined || options.matrix !== undefined || (options.plot === 'p99' && !probes);
  const plan: Sweep = { ...settings, probes, detail: needsDetail || options.detail, class: options.class };
  const all = tasksOf(plan);
  const tasks = shard ? all.filter(({ index }) => index % shard[1] === shard[0] - 1) : all;

  // The labels stay out of the plan, since shards of one sweep may reach its files by different paths.
  const labelled = designs.map((design, k) => ({ ...design, label: labelWith(files[k], options.set) }));
  const pool = new SweepPool({ ...plan, designs: labelled }, Math.min(jobs, tasks.length));
  let done = 0;
  const showProgress = (text: string): void => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  };
  const countPoint = (): void => {
    done++;
    showProgress(`${done} of ${Math.max(done, tasks.length)} points`);
  };
  const run = (some: readonly Task[]): Promise<SweepPoint[]> => pool.run(some, countPoint);
  try {
    const first = await run(tasks);
    const points = options.saturation ? await narrowSaturation(tasks, first, run) : first;
    const along = rates ? undefined : Object.keys(params)[0];
    const remarks = writeIfAsked(options, () => withResults(models[0], plan, points, options.set));
    return { result: { id: idOf(plan), cycles, warmup, seed, along, shard, points }, remarks };
  } catch (error) {
    // Report a model's errors as every other command does. Checking for them first would delay each sound sweep.
    const variants = new Map(tasks.map((task) => [JSON.stringify([task.design, task.set]), task]));
    for (const { design, set } of variants.values()) {
      const { label, model } = labelled[design];
      const problems = unlessRefused(() => compile(model, set).problems.filter(isError)) ?? [];
      if (problems.length > 0) throw new ModelFault(labelWith(label, set), problems);
    }
    throw error;
  } finally {
    showProgress('');
    await pool.end();
  }
}
