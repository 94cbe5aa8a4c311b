// What a sweep's plot can show of a point.
import { remarksOn, STALE_NOTE, type SweepPoint } from '../../noc/sweep/sweep';

export type Plotted = 'latency' | 'accepted' | 'p99' | 'throughput' | 'open';

interface Quantity {
  /** In a list to choose from, and along the axis. */
  readonly label: string;
  readonly title: string;
  /** It grows without bound towards saturation. */
  readonly isTime?: true;
  readonly needsProbe?: true;
  readonly read: (point: SweepPoint) => number | undefined;
}

/** In saturation, a latency or a backlog only tells how long the run was. */
function ifSteady({ saturated }: SweepPoint, value?: number | null): number | undefined {
  return saturated ? undefined : (value ?? undefined);
}

export const PLOTTED: Readonly<Record<Plotted, Quantity>> = {
  latency: {
    label: 'Latency',
    title: 'Latency (cycles)',
    isTime: true,
    read: (point) => ifSteady(point, point.latency),
  },
  accepted: { label: 'Accepted load', title: 'Accepted load', read: ({ accepted }) => accepted },
  p99: {
    label: '99th percentile',
    title: '99% latency (cycles)',
    isTime: true,
    read: (point) => ifSteady(point, (point.probe ?? point.percentiles)?.p99),
  },
  throughput: {
    label: 'Throughput',
    title: 'Transactions per cycle',
    needsProbe: true,
    read: ({ probe }) => probe?.throughput,
  },
  open: {
    label: 'Mean open',
    title: 'Open transactions',
    needsProbe: true,
    read: (point) => ifSteady(point, point.probe?.open),
  },
};

/** With clocks, time is in ticks. */
export function titleOf(y: Plotted, points: readonly SweepPoint[]): string {
  const units = [...new Set(points.map(({ unit }) => unit ?? 'cycle'))];
  return PLOTTED[y].title.replace(/cycle(s?)/, (_, ending: string) => units.map((unit) => unit + ending).join(' or '));
}

export function describePoint(point: SweepPoint): string {
  const { offered, accepted, latency, margin, saturated, probe } = point;
  const p99 = (probe ?? point.percentiles)?.p99 ?? undefined;
  const isTimed = latency !== null && !saturated;
  const parts = [
    `offered ${Number(offered.toFixed(4))}`,
    `accepted ${accepted.toFixed(3)}`,
    isTimed && `latency ${latency.toFixed(2)} ± ${margin?.toFixed(2) ?? '?'}`,
    isTimed && p99 !== undefined && `99% within ${p99}`,
    probe && `${probe.throughput.toFixed(3)} transactions per ${point.unit ?? 'cycle'}, ${probe.open.toFixed(2)} open`,
    ...remarksOn(point),
    point.stale && STALE_NOTE,
  ];
  return parts.filter(Boolean).join(', ');
}
