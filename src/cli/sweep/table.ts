// The points of one curve, for people.
import type { ProbeFigures } from '../../noc/sweep/measure';
import { remarksOn, type SweepPoint } from '../../noc/sweep/sweep';
import { table } from '../print/report';

const PROBE_HEAD = ['50%', '99%', 'Max', 'Closed', 'Per cycle', 'Open'];

function probeCells({ p50, p99, max, throughput, open }: ProbeFigures, closed: number): (string | number)[] {
  return [...[p50, p99, max].map((value) => value ?? '-'), closed, throughput.toFixed(4), open.toFixed(2)];
}

export function pointLines(points: readonly SweepPoint[], along?: string): string[] {
  const predicts = points.some(({ predicted }) => predicted !== undefined);
  const sorted = along ? points : points.toSorted((a, b) => a.offered - b.offered);
  const rows = sorted.map(({ set, offered, accepted, latency, margin, predicted, packets, probe }) => [
    ...(along ? [set[along]] : []),
    offered.toFixed(4),
    accepted.toFixed(4),
    ...[latency, margin, ...(predicts ? [predicted] : [])].map((value) => value?.toFixed(2) ?? '-'),
    ...(probe ? probeCells(probe, packets) : []),
  ]);
  const head = [
    ...(along ? [along] : []),
    'Offered',
    'Accepted',
    'Latency',
    '± 95%',
    ...(predicts ? ['Predicted'] : []),
    ...(points.some(({ probe }) => probe) ? PROBE_HEAD : []),
  ];
  const remarks = sorted.map((point) => remarksOn(point).join(': '));
  return table(head, rows).map((line, k) => `${line}  ${remarks[k - 2] ?? ''}`.trimEnd());
}
