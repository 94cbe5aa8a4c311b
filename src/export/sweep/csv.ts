// A sweep's points as a CSV file.
import { bySeries, type SweepPoint } from '../../noc/sweep/sweep';
import { csvText, type Cell } from '../csv';

const FIGURES = ['offered', 'accepted', 'latency', 'margin', 'predicted', 'packets'] as const;
const FLAGS = ['saturated', 'deadlock', 'stuck'] as const;
/** Only a sweep of probes has these. */
const PROBE = ['throughput', 'bandwidth', 'open', 'p50', 'p90', 'p99', 'max'] as const;

function probeCells({ probe, failed }: SweepPoint): Cell[] {
  return [probe?.name, ...PROBE.map((column) => probe?.[column] ?? undefined), failed ? 1 : 0];
}

/** Curve by curve, and each from left to right as in the plot. */
export function sweepCsv(points: readonly SweepPoint[]): string {
  const params = [...new Set(points.flatMap(({ set }) => Object.keys(set)))];
  const alongCurve = (a: SweepPoint, b: SweepPoint): number => {
    const varied = params.find((name) => a.set[name] !== b.set[name]);
    return varied === undefined ? a.offered - b.offered : a.set[varied] - b.set[varied];
  };
  const ordered = [...bySeries(points).values()].flatMap((curve) => curve.toSorted(alongCurve));
  const hasProbes = points.some(({ probe }) => probe);
  const rows = ordered.map((point) => [
    point.series,
    ...params.map((name) => point.set[name]),
    ...FIGURES.map((column) => point[column] ?? undefined),
    ...FLAGS.map((column) => (point[column] ? 1 : 0)),
    ...(hasProbes ? probeCells(point) : []),
  ]);
  const head = ['series', ...params, ...FIGURES, ...FLAGS, ...(hasProbes ? ['probe', ...PROBE, 'failed'] : [])];
  return csvText([head, ...rows]);
}
