// The points of one curve, for people.
import { NO_PERCENTILES, type Percentiles } from '../../noc/flowMeter';
import type { ProbeFigures } from '../../noc/sweep/measure';
import { remarksOn, type SweepPoint } from '../../noc/sweep/sweep';
import { table } from '../print/report';

const PERCENTILE_HEAD = ['50%', '90%', '99%', 'Max'];

function percentileCells({ p50, p90, p99, max }: Percentiles = NO_PERCENTILES): (string | number)[] {
  return [p50, p90, p99, max].map((value) => value ?? '-');
}

function probeCells({ p50, p99, max, throughput, open }: ProbeFigures, closed: number): (string | number)[] {
  return [...[p50, p99, max].map((value) => value ?? '-'), closed, throughput.toFixed(4), open.toFixed(2)];
}

export function pointLines(points: readonly SweepPoint[], along?: string): string[] {
  const predicts = points.some(({ predicted }) => predicted !== undefined);
  const hasPercentiles = points.some(({ percentiles }) => percentiles);
  const per = `Per ${points[0].unit ?? 'cycle'}`;
  const sorted = along ? points : points.toSorted((a, b) => a.offered - b.offered);
  const rows = sorted.map(({ set, offered, accepted, latency, margin, predicted, packets, probe, percentiles }) => [
    ...(along ? [set[along]] : []),
    offered.toFixed(4),
    accepted.toFixed(4),
    ...[latency, margin, ...(predicts ? [predicted] : [])].map((value) => value?.toFixed(2) ?? '-'),
    ...(probe ? probeCells(probe, packets) : []),
    ...(hasPercentiles ? percentileCells(percentiles) : []),
  ]);
  const head = [
    ...(along ? [along] : []),
    'Offered',
    'Accepted',
    'Latency',
    '± 95%',
    ...(predicts ? ['Predicted'] : []),
    ...(points.some(({ probe }) => probe) ? ['50%', '99%', 'Max', 'Closed', per, 'Open'] : []),
    ...(hasPercentiles ? PERCENTILE_HEAD : []),
  ];
  const remarks = sorted.map((point) => remarksOn(point).join(': '));
  return table(head, rows).map((line, k) => `${line}  ${remarks[k - 2] ?? ''}`.trimEnd());
}

/** Class by class. */
export function classLines(points: readonly SweepPoint[], along?: string): string[] {
  const positionOf = ({ set, offered }: SweepPoint): number => (along ? set[along] : offered);
  const rows = points
    .flatMap((point) => (point.classes ?? []).map((figures, place) => ({ place, at: positionOf(point), figures })))
    .sort((a, b) => a.place - b.place || a.at - b.at)
    .map(({ at, figures }) => [
      figures.name,
      along ? at : at.toFixed(4),
      figures.packets,
      figures.rate.toFixed(4),
      figures.latency?.toFixed(2) ?? '-',
      ...percentileCells(figures),
    ]);
  const per = `Per ${points[0].unit ?? 'cycle'}`;
  return table(['Class', along ?? 'Offered', 'Packets', per, 'Latency', ...PERCENTILE_HEAD], rows);
}
