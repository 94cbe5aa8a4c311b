// What a sweep's plot can show of a point.
import { remarksOn, type SweepPoint } from '../../noc/sweep/sweep';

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
    needsProbe: true,
    read: (point) => ifSteady(point, point.probe?.p99),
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

export function describePoint(point: SweepPoint): string {
  const { offered, accepted, latency, margin, saturated, probe } = point;
  const isTimed = latency !== null && !saturated;
  const parts = [
    `offered ${Number(offered.toFixed(4))}`,
    `accepted ${accepted.toFixed(3)}`,
    isTimed && `latency ${latency.toFixed(2)} ± ${margin?.toFixed(2) ?? '?'}`,
    isTimed && probe && `99% within ${probe.p99}`,
    probe && `${probe.throughput.toFixed(3)} transactions per cycle, ${probe.open.toFixed(2)} open`,
    ...remarksOn(point),
  ];
  return parts.filter(Boolean).join(', ');
}
