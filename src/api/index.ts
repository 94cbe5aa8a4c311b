// The package's entry for scripts. Whatever it exports must keep working, so it exports little. Its types stand alone.
import type { Design } from '../compile/compile';
import { primitiveCount } from '../compile/network';
import { prepare } from '../compile/prepare';
import { describeProblem, isError, pathOf } from '../compile/problems';
import type { BoundScenario } from '../compile/scenario';
import { CheckedRun } from '../debug/checkedRun';
import { channelTotals, Tally } from '../sim/statistics/tally';
import { writeGarland } from '../file/write';
import { folderOf } from '../import/folder';
import { openFiles } from '../import/open';
import { exportRtl as writeRtl } from '../rtl/export';
import { fraction } from '../graph/ratio';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { plainViolation } from '../sim/monitors';
import { Simulation } from '../sim/simulation';
import { analysis } from '../services/analyses';
import { compileTyped } from '../services/design';
import { findThroughput } from '../services/throughput';
import { TimeLimit } from '../services/timeLimit';
import { bytesOf, checkOptions } from './arguments';

export type { Model };

export interface Options {
  /** Values for constants, and for the top module's parameters. */
  readonly set?: Readonly<Record<string, number>>;
}

export interface SearchOptions extends Options {
  /** In seconds, 60 by default. The solver cannot be interrupted, and may overrun it. */
  readonly timeout?: number;
}

export interface CheckResult {
  readonly primitives: number;
  readonly problems: { severity: 'error' | 'warning'; code: string; message: string; at: string }[];
}

export interface RunResult {
  /** Packets received, by path. */
  readonly sinks: Record<string, number>;
  readonly channels: Record<string, { transfers: number; stalls: number; idle: number }>;
  readonly queues: Record<string, { mean: number; max: number }>;
  /** The first failure of each assertion. */
  readonly violations: { cycle: number; channel?: string; name?: string; message: string }[];
}

export interface VerifyResult {
  readonly deadlock: 'free' | 'found' | 'unknown';
  readonly dead: readonly string[];
  readonly invariants: readonly string[];
  readonly message: string;
}

type Contents = string | Uint8Array;

function mapValues<From, To>(record: Readonly<Record<string, From>>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/**
 * Reads any format that the editor opens. `companions` are the files that it refers to, by path. What an import
 * assumed goes to `onNote`, or else to standard error.
 */
export function load(
  contents: Contents,
  name = 'model',
  companions: Readonly<Record<string, Contents>> = {},
  onNote: (note: string) => void = (note) => console.warn(`${name}: note: ${note}`),
): Model {
  const files = new Map(Object.entries(mapValues({ ...companions, [name]: contents }, bytesOf)));
  const { model, notes } = openFiles({ name, path: name, folder: folderOf(files) });
  for (const note of notes) onNote(note);
  return model;
}

/** The text of a model file. */
export function save(model: Model): string {
  return writeGarland(model);
}

/** A script may have built the model, so it goes through the checks of a file. */
function checked(model: Model): Model {
  if (typeof model !== 'object' || model === null || ArrayBuffer.isView(model))
    throw new InputError('The first argument must be a model, such as load gives.');
  return load(JSON.stringify(model));
}

export function check(model: Model, options: Options = {}): CheckResult {
  const { set } = checkOptions(options);
  const { network, problems } = prepare(checked(model), set);
  return {
    primitives: primitiveCount(network),
    problems: problems.map(({ severity, code, message, place }) => ({ severity, code, message, at: pathOf(place) })),
  };
}

function runOf(model: Model, { set, seed }: Options & { seed?: number }): [Design, BoundScenario] {
  const { design, scenario, problems } = prepare(checked(model), set);
  if (!design) throw new InputError(`The model has an ${describeProblem(problems.filter(isError)[0])}`);
  return [design, { ...scenario, seed: seed ?? scenario.seed }];
}

/** Replays the model's scenario. A failing assertion does not stop the run. */
export function simulate(model: Model, options: Options & { cycles: number; seed?: number }): RunResult {
  const { cycles } = checkOptions(options ?? {}, 'cycles', 'seed');
  if (cycles === undefined) throw new InputError('simulate needs the option "cycles".');
  const tally = new Tally(...runOf(model, options));
  const run = new CheckedRun(tally.simulation, true);
  run.runTo(cycles, { tally });
  const statistics = tally.report();
  return {
    sinks: tally.simulation.received(),
    channels: channelTotals(statistics),
    queues: mapValues(statistics.queues, ({ mean, max }) => ({ mean, max })),
    violations: run.violations.map(plainViolation),
  };
}

export async function verify(
  model: Model,
  options: SearchOptions & { channels?: readonly string[] } = {},
): Promise<VerifyResult> {
  const { set, timeout, channels } = checkOptions(options, 'timeout', 'channels');
  const { deadlock, witness, invariants, text } = await analysis.verify(checked(model), {
    settings: set,
    seconds: timeout,
    channels,
  });
  return { deadlock, dead: witness?.dead ?? [], invariants: invariants.map((each) => each.text), message: text };
}

/** The longest wait on each channel, by path: a bound, and the exact value. Either is null if there is none. */
export async function latency(
  model: Model,
  options: SearchOptions = {},
): Promise<Record<string, { bound: number | null; exact: number | null }>> {
  const { set, timeout } = checkOptions(options, 'timeout');
  const { channels } = await analysis.latency(checked(model), { settings: set, seconds: timeout });
  return Object.fromEntries(channels.map(({ path, bound, exact }) => [path, { bound, exact }]));
}

/** A reduced fraction, which is an estimate unless `exact`, and the paths on the loop that limits it. */
export function throughput(
  model: Model,
  options: SearchOptions & { channel?: string } = {},
): { throughput: string; exact: boolean; critical: readonly string[] } {
  const { set, timeout, channel } = checkOptions(options, 'timeout', 'channel');
  const design = compileTyped(checked(model), set);
  const { rate, interval, critical } = findThroughput(design, new TimeLimit(timeout), {
    channel,
    seed: model.scenario?.seed,
  });
  return { throughput: fraction(rate), exact: !interval, critical: critical?.paths ?? [] };
}

/** The files of the RTL folder, by name. `cycles` is the length of the testbench. */
export function exportRtl(
  model: Model,
  options: Options & { cycles?: number; seed?: number } = {},
): Record<string, string> {
  const { cycles } = checkOptions(options, 'cycles', 'seed');
  const { design, scenario } = new Simulation(...runOf(model, options));
  return Object.fromEntries(writeRtl(design, { ...scenario, cycles }));
}
