// A sweep's points as a CSV file.
import { bySeries, type SweepPoint } from '../../noc/sweep/sweep';
import { csvText, type Cell } from '../csv';
import { FLOW_COLUMNS, flowCells } from '../matrix';

const FIGURES = ['offered', 'accepted', 'latency', 'margin', 'predicted', 'packets'] as const;
const FLAGS = ['saturated', 'deadlock', 'stuck'] as const;
/** Only a sweep of probes has these. */
const PROBE = ['throughput', 'bandwidth', 'open'] as const;
/** Only points with a probe or with details have these. */
const PERCENTILES = ['p50', 'p90', 'p99', 'max'] as const;
const CLASS = ['packets', 'rate', 'latency', ...PERCENTILES] as const;

type Column = readonly [title: string, read: (point: SweepPoint) => Cell | null];

/** Those that only some sweeps have. They come last, so that the others keep their places. */
function optionalColumns(points: readonly SweepPoint[]): Column[] {
  const percentiles = PERCENTILES.map((name): Column => [name, (point) => (point.probe ?? point.percentiles)?.[name]]);
  const ofProbes: Column[] = [
    ['probe', ({ probe }) => probe?.name],
    ...PROBE.map((name): Column => [name, ({ probe }) => probe?.[name]]),
    ...percentiles,
    ['failed', ({ failed }) => (failed ? 1 : 0)],
  ];
  const labels = new Set(points.flatMap(({ classes = [] }) => classes.map(({ name }) => name)));
  const ofClasses = [...labels].flatMap((label) =>
    CLASS.map((figure): Column => [
      `${figure}:${label}`,
      ({ classes }) => classes?.find(({ name }) => name === label)?.[figure],
    ]),
  );
  const has = (key: keyof SweepPoint): boolean => points.some((point) => point[key]);
  const unit: Column = ['unit', (point) => point.unit ?? 'cycle'];
  const responseFlits: Column = ['responseFlits', (point) => point.responseFlits];
  const stale: Column = ['stale', (point) => (point.stale ? 1 : 0)];
  return [
    ...(has('probe') ? ofProbes : []),
    ...(has('percentiles') && !has('probe') ? percentiles : []),
    ...ofClasses,
    ...(has('unit') ? [unit] : []),
    ...(has('stale') ? [stale] : []),
    ...(has('responseFlits') ? [responseFlits] : []),
  ];
}

/** Curve by curve, and each from left to right as in the plot. */
export function sweepCsv(points: readonly SweepPoint[]): string {
  const params = [...new Set(points.flatMap(({ set }) => Object.keys(set)))];
  const alongCurve = (a: SweepPoint, b: SweepPoint): number => {
    const varied = params.find((name) => a.set[name] !== b.set[name]);
    return varied === undefined ? a.offered - b.offered : a.set[varied] - b.set[varied];
  };
  const ordered = [...bySeries(points).values()].flatMap((curve) => curve.toSorted(alongCurve));
  const optional = optionalColumns(points);
  const rows = ordered.map((point) => [
    point.series,
    ...params.map((name) => point.set[name]),
    ...FIGURES.map((column) => point[column] ?? undefined),
    ...FLAGS.map((column) => (point[column] ? 1 : 0)),
    ...optional.map(([, read]) => read(point) ?? undefined),
  ]);
  const head = ['series', ...params, ...FIGURES, ...FLAGS, ...optional.map(([title]) => title)];
  return csvText([head, ...rows]);
}

/** A row for each flow of each point. */
export function flowsCsv(points: readonly SweepPoint[]): string {
  const params = [...new Set(points.flatMap(({ set }) => Object.keys(set)))];
  const rows = points.flatMap(({ series, set, offered, flows = [] }) =>
    flows.map((flow) => [series, ...params.map((name) => set[name]), offered, ...flowCells(flow)]),
  );
  return csvText([['series', ...params, 'offered', ...FLOW_COLUMNS], ...rows]);
}
