// Sweeps that are kept in a model. Figures are rounded, and flows are left out: the settings can give them again.
import { withSettings, type Settings } from '../../compile/settings';
import { canonical } from '../../diff/plain';
import { circuitFingerprint } from '../../edit/libraries/fingerprint';
import { findModule, type Model } from '../../model/model';
import type { StoredPercentiles, StoredPoint, StoredSweep } from '../../model/sweeps';
import { NO_PERCENTILES, type Percentiles } from '../flowMeter';
import { seriesName, type Sweep, type SweepPoint, type Task } from './sweep';

const DIGITS = 5;

function rounded(value: number): number {
  return Number(value.toPrecision(DIGITS));
}

function roundedIfKnown(value?: number | null): number | undefined {
  return typeof value === 'number' ? rounded(value) : undefined;
}

function packed({ p50, p90, p99, max }: Percentiles = NO_PERCENTILES): StoredPercentiles | undefined {
  return p50 === null || p90 === null || p99 === null || max === null ? undefined : [p50, p90, p99, max];
}

function unpacked(percentiles?: StoredPercentiles): Percentiles {
  if (!percentiles) return NO_PERCENTILES;
  const [p50, p90, p99, max] = percentiles;
  return { p50, p90, p99, max };
}

function storedPoint(point: SweepPoint): StoredPoint {
  const { set, probe } = point;
  return {
    set: Object.keys(set).length > 0 ? set : undefined,
    offered: point.offered,
    accepted: rounded(point.accepted),
    latency: roundedIfKnown(point.latency),
    margin: roundedIfKnown(point.margin),
    predicted: roundedIfKnown(point.predicted),
    packets: point.packets,
    percentiles: packed(probe ?? point.percentiles),
    transactions: probe && [rounded(probe.throughput), rounded(probe.bandwidth), rounded(probe.open)],
    classes: point.classes?.map((own) => ({
      name: own.name,
      packets: own.packets,
      latency: roundedIfKnown(own.latency),
      percentiles: packed(own),
    })),
    saturated: point.saturated || undefined,
    deadlock: point.deadlock || undefined,
    stuck: point.stuck,
    failed: point.failed,
    note: point.note,
    responseFlits: roundedIfKnown(point.responseFlits),
    retimed: point.retimed,
  };
}

/** The points are of one design, and of one probe if any. That design is `model`, with the values `set`. */
export function storedSweep(
  sweep: Sweep,
  points: readonly SweepPoint[],
  model: Model,
  set: Settings = {},
): StoredSweep {
  const { designs, cycles, warmup, seed, rates, params = {}, scale } = sweep;
  const stored: StoredSweep = {
    name: designs[0].name,
    circuit: circuitFingerprint(model),
    cycles,
    warmup,
    seed,
    set: Object.keys(set).length > 0 ? set : undefined,
    along: rates ? undefined : Object.keys(params)[0],
    probe: points[0].probe?.name,
    scale,
    class: sweep.class,
    unit: points[0].unit,
    points: points.map(storedPoint),
  };
  // Without the keys that are undefined, it is just what a file gives back.
  return JSON.parse(JSON.stringify(stored)) as StoredSweep;
}

/** The name, or if that is taken, the name with a number. */
export function numberedName(name: string, taken: ReadonlySet<string>): string {
  let numbered = name;
  for (let run = 2; taken.has(numbered); run++) numbered = `${name}, run ${run}`;
  return numbered;
}

/** No stored sweep is ever replaced. One that is there already is not added again. */
export function withSweep(model: Model, added: StoredSweep): Model {
  const { sweeps = [] } = model;
  if (sweeps.some((other) => canonical(other) === canonical(added))) return model;
  const rivals = sweeps.filter(({ along, probe }) => along === added.along && probe === added.probe);
  const name = numberedName(added.name, new Set(rivals.map((other) => other.name)));
  return { ...model, sweeps: [...sweeps, { ...added, name }] };
}

/** What is swept. Its stored results play no part. */
export function withoutSweeps(model: Model): Model {
  return model.sweeps ? { ...model, sweeps: undefined } : model;
}

/** Whether the model has changed since, in more than its drawing. */
export function isStale({ circuit }: StoredSweep, model: Model): boolean {
  return circuit !== circuitFingerprint(model);
}

/** The points, each with the task that measured it. */
export function pointsOf(stored: StoredSweep): { task: Task; point: SweepPoint }[] {
  const { name, along, probe, unit, cycles } = stored;
  const predicts = stored.points.some(({ predicted }) => predicted !== undefined);
  return stored.points.map((own, index) => {
    const { set = {}, offered, accepted, latency = null, margin = null, packets, transactions = [0, 0, 0] } = own;
    const series = seriesName(name, probe, set, along);
    const [throughput, bandwidth, open] = transactions;
    const percentiles = unpacked(own.percentiles);
    const classes = own.classes?.map((each) => ({
      name: each.name,
      packets: each.packets,
      rate: each.packets / cycles,
      latency: each.latency ?? null,
      ...unpacked(each.percentiles),
    }));
    const point: SweepPoint = {
      ...{ index, series, set, offered, accepted, latency, margin, packets },
      saturated: own.saturated ?? false,
      deadlock: own.deadlock ?? false,
      ...(own.stuck && { stuck: true }),
      ...(own.failed && { failed: true }),
      ...(own.note !== undefined && { note: own.note }),
      ...(unit && { unit }),
      ...(own.responseFlits !== undefined && { responseFlits: own.responseFlits }),
      ...(own.retimed && { retimed: true }),
      ...(predicts && { predicted: own.predicted ?? null }),
      ...(probe !== undefined && { probe: { name: probe, throughput, bandwidth, open, ...percentiles } }),
      ...(probe === undefined && own.percentiles && { percentiles }),
      ...(classes && { classes }),
    };
    return { task: { index, design: 0, series, set, load: along === undefined ? offered : undefined, probe }, point };
  });
}

/** The settings that run its tasks again. They give its points only if it is not stale. */
export function settingsOf(stored: StoredSweep, model: Model): Sweep {
  const { name, cycles, warmup, seed, probe, scale, set = {} } = stored;
  const known = { ...model.constants, ...findModule(model, model.top)?.params };
  const values = Object.fromEntries(Object.entries(set).filter(([key]) => Object.hasOwn(known, key)));
  const designs = [{ name, model: withSettings(withoutSweeps(model), values) }];
  return { designs, cycles, warmup, seed, scale, class: stored.class, probes: probe === undefined ? probe : [probe] };
}
