// Where each curve saturates, as far as its points tell.
import { mustGet } from '../../model/maps';
import { bySeries, type SweepPoint, type Task } from './sweep';

const BISECTIONS = 5;

/** The saturation point lies between these loads. Either is null if no point shows it. */
export interface Saturation {
  readonly series: string;
  /** Whether a point is saturated, and no higher load keeps up. */
  readonly reached: boolean;
  /** An estimate between the two: what the first saturated point accepted. */
  readonly load: number | null;
  readonly stable: number | null;
  readonly saturated: number | null;
  /** The lowest load that deadlocked. */
  readonly deadlock: number | null;
  /** The lowest load at which packets never left, without a proof of deadlock. */
  readonly stuck?: number;
  /** The lowest load at which the probe failed. */
  readonly failed?: number;
  /** The loads at which packets piled up although a higher one kept up. They say nothing of saturation. */
  readonly doubtful?: readonly number[];
  /** The most that any point accepted. */
  readonly peak: number;
}

function keepsUp({ saturated, deadlock, stuck, failed }: SweepPoint): boolean {
  return !saturated && !deadlock && !stuck && !failed;
}

export function saturationOf(points: readonly SweepPoint[]): Saturation[] {
  return [...bySeries(points)].map(([series, own]) => {
    const steady = own.filter(keepsUp).map(({ offered }) => offered);
    const highest = Math.max(...steady);
    const piledUp = own.filter((point) => point.saturated).map(({ offered }) => offered);
    const doubtful = piledUp.filter((load) => load <= highest).sort((a, b) => a - b);
    const saturated = Math.min(...piledUp.filter((load) => load > highest));
    const deadlock = Math.min(...own.filter((point) => point.deadlock).map(({ offered }) => offered));
    const stuck = Math.min(...own.filter((point) => point.stuck).map(({ offered }) => offered));
    const failed = Math.min(...own.filter((point) => point.failed).map(({ offered }) => offered));
    const below = steady.filter((load) => load < Math.min(saturated, deadlock, stuck, failed));
    const stable = below.length > 0 ? Math.max(...below) : null;
    const first = own.find((point) => point.saturated && point.offered === saturated);
    return {
      series,
      reached: first !== undefined,
      load: first ? Math.min(saturated, Math.max(highest, Number(first.accepted.toPrecision(3)))) : null,
      stable,
      saturated: saturated < Infinity ? saturated : null,
      deadlock: deadlock < Infinity ? deadlock : null,
      ...(stuck < Infinity && { stuck }),
      ...(failed < Infinity && { failed }),
      ...(doubtful.length > 0 && { doubtful }),
      peak: Math.max(...own.map(({ accepted }) => accepted)),
    };
  });
}

export function describeSaturation(saturation: Saturation): string {
  const { doubtful } = saturation;
  const verdict = verdictOn(saturation);
  if (!doubtful) return verdict;
  return `${verdict} Packets piled up at ${doubtful.join(', ')}, but not at a higher load: run more cycles to be sure.`;
}

function verdictOn({ load, stable, saturated, deadlock, stuck, failed, peak }: Saturation): string {
  if (deadlock !== null) return `Deadlocks at ${deadlock}.`;
  if (stuck !== undefined)
    return `At ${stuck} some packets never leave. Whether that is a deadlock is unknown: verify the model.`;
  if (failed !== undefined && failed < (saturated ?? Infinity)) return `The probe fails at ${failed}.`;
  const most = `accepts up to ${peak.toFixed(3)}`;
  if (saturated === null) return `Saturation is not reached up to ${stable}, in runs of this length. It ${most}.`;
  return `Saturates ${stable === null ? 'below' : `between ${stable} and`} ${saturated}, at about ${load}, and ${most}.`;
}

/** The same in a phrase or two, for a legend. */
export function briefSaturation({ load, stable, saturated, deadlock, stuck, failed, peak }: Saturation): string[] {
  if (deadlock !== null) return [`deadlocks at ${deadlock}`];
  if (stuck !== undefined) return [`stuck at ${stuck}`];
  if (failed !== undefined && failed < (saturated ?? Infinity)) return [`fails at ${failed}`];
  const where = saturated === null ? 'not reached' : `${load} (${stable ?? 0}–${saturated})`;
  return [`saturation ${where}`, `peak ${peak.toFixed(3)}`];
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
