// A sweep as a list of points. Each depends on nothing but its own entry, so they can be run in any order and anywhere.
import type { Settings } from '../../compile/compile';
import { withSettings } from '../../compile/settings';
import { InputError } from '../../model/errors';
import { mustGet, appendTo } from '../../model/maps';
import type { Model } from '../../model/model';
import { predictor, type Predictor } from '../priority';
import { designOf } from '../rig';
import { BATCHES } from './batches';
import { LoadTest, type Measurement, type Test, type Timing } from './measure';
import { ProbeTest } from './probeTest';

const MAX_POINTS = 10_000;
const BISECTIONS = 5;

export interface NamedModel {
  readonly name: string;
  readonly model: Model;
}

export interface Sweep extends Timing {
  readonly designs: readonly NamedModel[];
  /** Without any, the sources keep their own rates. */
  readonly rates?: readonly number[];
  /** Values for parameters of the top module. Every combination is run. */
  readonly params?: Readonly<Record<string, readonly number[]>>;
  /** Adds the analytical model's latency to each point. */
  readonly predict?: boolean;
  /** Times the transactions of these probes, each in curves of its own, and not the packets from source to sink. */
  readonly probes?: readonly string[];
}

export interface Task {
  readonly index: number;
  readonly design: number;
  readonly series: string;
  readonly set: Settings;
  readonly load?: number;
  readonly probe?: string;
}

export interface SweepPoint extends Measurement {
  /** Its place in the whole sweep. */
  readonly index: number;
  readonly series: string;
  readonly set: Settings;
  /** Null where the analytical model has no steady state. */
  readonly predicted?: number | null;
}

export function defaultWarmup(cycles: number): number {
  return Math.ceil(cycles / 10);
}

/** `0.1,0.2`, or `0.1:0.5:0.1` for first, last and step, or a mix of both. */
export function parseValues(text: string): number[] {
  return text.split(',').flatMap((part) => {
    const numbers = part.split(':').map((word) => (word.trim() === '' ? NaN : Number(word)));
    const [first, last = first, step = 1] = numbers;
    if (numbers.length > 3 || !numbers.every(Number.isFinite) || step <= 0 || last < first)
      throw new InputError(`"${part.trim()}" is neither a number nor a range such as 0.1:0.5:0.1 (first, last, step).`);
    const count = Math.floor((last - first) / step + 1e-9) + 1;
    if (count > MAX_POINTS) throw new InputError(`The range ${part.trim()} has more than ${MAX_POINTS} values.`);
    return Array.from({ length: count }, (_, k) => Number((first + k * step).toPrecision(12)));
  });
}

/** `ratesName` is what the user knows the rates by. */
export function tasksOf(sweep: Sweep, ratesName = '--rates'): Task[] {
  const { designs, rates, params = {}, cycles, predict, probes } = sweep;
  const wrong = rates?.find((rate) => !(rate >= 0 && rate <= 1));
  if (wrong !== undefined)
    throw new InputError(`A load is in flits per node per cycle, from 0 to 1, but one is ${wrong}.`);
  if (cycles < BATCHES) throw new InputError(`A point needs at least ${BATCHES} cycles.`);
  if (!rates && Object.keys(params).length === 0)
    throw new InputError(`A sweep needs ${ratesName}, or values for a parameter.`);
  if (!rates && predict) throw new InputError(`The analytical model needs ${ratesName}.`);
  if (probes && predict)
    throw new InputError('The analytical model predicts packets from source to sink, and not a probe.');
  const count = Object.values(params).reduce(
    (product, { length }) => product * length,
    designs.length * (probes?.length ?? 1) * (rates?.length ?? 1),
  );
  if (count > MAX_POINTS) throw new InputError(`This sweep has ${count} points, and the limit is ${MAX_POINTS}.`);
  let sets: Settings[] = [{}];
  for (const [name, values] of Object.entries(params)) {
    if (!values.every(Number.isSafeInteger)) throw new InputError(`The values of "${name}" must be integers.`);
    sets = sets.flatMap((set) => values.map((value) => ({ ...set, [name]: value })));
  }
  const subjects = designs.flatMap(({ name }, design): { name: string; design: number; probe?: string }[] =>
    probes ? probes.map((probe) => ({ name: `${name}, ${probe}`, design, probe })) : [{ name, design }],
  );
  return subjects
    .flatMap(({ name, ...subject }) =>
      sets.flatMap((set) => {
        // Without rates, the first parameter runs along the curve.
        const fixed = Object.entries(set).slice(rates ? 0 : 1);
        const series = [name, ...fixed.map((entry) => entry.join('='))].join(', ');
        return (rates ?? [undefined]).map((load) => ({ ...subject, series, set, load }));
      }),
    )
    .map((task, index) => ({ ...task, index }));
}

/** Runs points. It keeps the last configuration compiled, since the next point is likely to share it. */
export class Sweeper {
  private last?: { key: string; test: Test; predict?: Predictor };

  constructor(private readonly sweep: Sweep) {}

  run(task: Task): SweepPoint {
    const { index, series, set, load } = task;
    const { test, predict } = this.prepare(task);
    const point = { index, series, set, ...test.measure(load, this.sweep) };
    return predict && load !== undefined ? { ...point, predicted: predict(load) } : point;
  }

  /** The model whose plain simulation is the very run behind a point. */
  modelOf(task: Task): Model {
    const { test } = this.prepare(task);
    const loaded = test.modelAt(task.load);
    return { ...withSettings(loaded, task.set), scenario: { seed: this.sweep.seed }, expect: undefined };
  }

  private prepare({ design, set, probe }: Task): NonNullable<Sweeper['last']> {
    const key = JSON.stringify([design, set, probe]);
    const { name, model } = this.sweep.designs[design];
    if (this.last?.key !== key)
      this.last = {
        key,
        predict: this.sweep.predict ? predictor(designOf(model, set)) : undefined,
        test: probe === undefined ? new LoadTest(model, set) : new ProbeTest({ name, model }, set, probe),
      };
    return this.last;
  }
}

/** What is out of the ordinary about a point, and why. */
export function remarksOn({ saturated, deadlock, failed, note }: SweepPoint): string[] {
  const outcomes = Object.entries({ saturated, deadlock, failed }).filter(([, applies]) => applies);
  return [...outcomes.map(([outcome]) => outcome), ...(note === undefined ? [] : [note])];
}

/** The saturation point lies between these loads. Either is null if no point shows it. */
export interface Saturation {
  readonly series: string;
  readonly stable: number | null;
  readonly saturated: number | null;
  /** The lowest load that deadlocked. */
  readonly deadlock: number | null;
  /** The lowest load at which packets never left, without a proof of deadlock. */
  readonly stuck?: number;
  /** The lowest load at which the probe failed. */
  readonly failed?: number;
  /** The most that any point accepted. */
  readonly peak: number;
}

export function bySeries<Point extends { readonly series: string }>(points: readonly Point[]): Map<string, Point[]> {
  const groups = new Map<string, Point[]>();
  for (const point of points) appendTo(groups, point.series, point);
  return groups;
}

export function saturationOf(points: readonly SweepPoint[]): Saturation[] {
  return [...bySeries(points)].map(([series, own]) => {
    const saturated = Math.min(...own.filter((point) => point.saturated).map(({ offered }) => offered));
    const deadlock = Math.min(...own.filter((point) => point.deadlock).map(({ offered }) => offered));
    const stuck = Math.min(...own.filter((point) => point.stuck).map(({ offered }) => offered));
    const failed = Math.min(...own.filter((point) => point.failed).map(({ offered }) => offered));
    const below = own.filter(({ offered }) => offered < Math.min(saturated, deadlock, stuck, failed));
    return {
      series,
      stable: below.length > 0 ? Math.max(...below.map(({ offered }) => offered)) : null,
      saturated: saturated < Infinity ? saturated : null,
      deadlock: deadlock < Infinity ? deadlock : null,
      ...(stuck < Infinity && { stuck }),
      ...(failed < Infinity && { failed }),
      peak: Math.max(...own.map(({ accepted }) => accepted)),
    };
  });
}

export function describeSaturation({ stable, saturated, deadlock, stuck, failed, peak }: Saturation): string {
  if (deadlock !== null) return `Deadlocks at ${deadlock}.`;
  if (stuck !== undefined)
    return `At ${stuck} some packets never leave. Whether that is a deadlock is unknown: verify the model.`;
  if (failed !== undefined && failed < (saturated ?? Infinity)) return `The probe fails at ${failed}.`;
  if (saturated === null) return `No saturation shows up to ${stable}, in runs of this length.`;
  return `Saturates ${stable === null ? 'below' : `between ${stable} and`} ${saturated}, and accepts up to ${peak.toFixed(3)}.`;
}

/** Narrows each curve's saturation point by bisection. `run` gets a point for each curve, and gives their results. */
export async function narrowSaturation(
  tasks: readonly Task[],
  measured: readonly SweepPoint[],
  run: (tasks: readonly Task[]) => Promise<SweepPoint[]>,
): Promise<SweepPoint[]> {
  const points = [...measured];
  const tasksBySeries = bySeries(tasks);
  for (let round = 0; round < BISECTIONS; round++) {
    const next = saturationOf(points).flatMap(({ series, stable, saturated, failed = Infinity }) => {
      if (failed < (saturated ?? Infinity)) return [];
      const load = saturated === null ? 1 : Number((((stable ?? 0) + saturated) / 2).toFixed(4));
      const isKnown = points.some(
        (point) => point.series === series && (point.offered === load || point.deadlock || point.stuck),
      );
      return isKnown ? [] : [{ ...mustGet(tasksBySeries, series)[0], load }];
    });
    points.push(...(await run(next.map((task, k) => ({ ...task, index: points.length + k })))));
  }
  return points;
}
