// A sweep as a list of points. Each depends on nothing but its own entry, so they can be run in any order and anywhere.
import type { Settings } from '../../compile/compile';
import { withSettings } from '../../compile/settings';
import { InputError, messageOf } from '../../model/errors';
import { appendTo } from '../../model/maps';
import type { Model } from '../../model/model';
import { predictor, type Predictor } from '../priority';
import { designOf } from '../rig';
import { BATCHES } from './batches';
import { LoadTest, type Measurement, type Method, type Test, type Timing } from './measure';
import { ProbeTest } from './probeTest';

const MAX_POINTS = 10_000;

export const STALE_NOTE = 'the model has changed since';

export interface NamedModel {
  readonly name: string;
  readonly model: Model;
  /** What an error calls it, if not by its name. */
  readonly label?: string;
}

export interface Sweep extends Timing, Method {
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
  /** It was stored in a model that has changed since. */
  readonly stale?: true;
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

/** `along` is the parameter that runs along the curve, in a sweep without loads. */
export function seriesName(design: string, probe: string | undefined, set: Settings, along?: string): string {
  const fixed = Object.entries(set).filter(([name]) => name !== along);
  return [design, ...(probe === undefined ? [] : [probe]), ...fixed.map((entry) => entry.join('='))].join(', ');
}

/** A design with its values, as an error names it. */
export function labelWith(design: string, set: Settings = {}): string {
  return seriesName(design, undefined, set);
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
  if (predict && designs.some(({ model }) => model.clocks?.length))
    throw new InputError('The analytical model is for networks with one common clock.');
  if (predict && sweep.scale)
    throw new InputError('The analytical model gives all sources the same rate, so their own cannot be scaled.');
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
    probes ? probes.map((probe) => ({ name, design, probe })) : [{ name, design }],
  );
  return subjects
    .flatMap(({ name, ...subject }) =>
      sets.flatMap((set) => {
        const series = seriesName(name, subject.probe, set, rates ? undefined : Object.keys(params)[0]);
        return (rates ?? [undefined]).map((load) => ({ ...subject, series, set, load }));
      }),
    )
    .map((task, index) => ({ ...task, index }));
}

/** Runs points. It keeps the last configuration compiled, since the next point is likely to share it. */
export class Sweeper {
  private last?: { key: string; test: Test; predict?: Predictor };

  constructor(private readonly sweep: Sweep) {}

  /** An error names the design and the values at which it came. */
  run(task: Task): SweepPoint {
    const { index, design, series, set, load } = task;
    try {
      const { test, predict } = this.prepare(task);
      const point = { index, series, set, ...test.measure(load, this.sweep) };
      return predict && load !== undefined ? { ...point, predicted: predict(load) } : point;
    } catch (cause) {
      const { name, label = name } = this.sweep.designs[design];
      const message = `${labelWith(label, set)}: ${messageOf(cause)}`;
      throw cause instanceof InputError ? new InputError(message, { cause }) : new Error(message, { cause });
    }
  }

  /** The model whose plain simulation is the very run behind a point. */
  modelOf(task: Task): Model {
    const { test } = this.prepare(task);
    const loaded = test.modelAt(task.load);
    return {
      ...withSettings(loaded, task.set),
      scenario: { seed: this.sweep.seed },
      expect: undefined,
      sweeps: undefined,
    };
  }

  private prepare({ design, set, probe }: Task): NonNullable<Sweeper['last']> {
    const key = JSON.stringify([design, set, probe]);
    const { name, model } = this.sweep.designs[design];
    if (this.last?.key !== key)
      this.last = {
        key,
        predict: this.sweep.predict ? predictor(designOf(model, set)) : undefined,
        test:
          probe === undefined
            ? new LoadTest(model, set, this.sweep)
            : new ProbeTest({ name, model }, set, probe, this.sweep),
      };
    return this.last;
  }
}

/** What is out of the ordinary about a point, and why. */
export function remarksOn({ saturated, deadlock, failed, note }: SweepPoint): string[] {
  const outcomes = Object.entries({ saturated, deadlock, failed }).filter(([, applies]) => applies);
  return [...outcomes.map(([outcome]) => outcome), ...(note === undefined ? [] : [note])];
}

/** The point of a curve whose flows are shown unless another is chosen: the busiest that keeps up. */
export function pointForMatrix(curve: readonly SweepPoint[]): SweepPoint {
  const sorted = curve.toSorted((a, b) => a.offered - b.offered);
  return sorted.findLast(({ saturated, deadlock, stuck }) => !saturated && !deadlock && !stuck) ?? sorted[0];
}

export function bySeries<Point extends { readonly series: string }>(points: readonly Point[]): Map<string, Point[]> {
  const groups = new Map<string, Point[]>();
  for (const point of points) appendTo(groups, point.series, point);
  return groups;
}
