import type { SweepPoint } from '../../noc/sweep/sweep';
import { cell } from '../csv';

const COLUMNS = ['offered', 'accepted', 'latency', 'margin', 'predicted', 'packets', 'saturated', 'deadlock'] as const;

export function sweepCsv(points: readonly SweepPoint[]): string {
  const params = [...new Set(points.flatMap(({ set }) => Object.keys(set)))];
  const rows = points.map((point) => [
    point.series,
    ...params.map((name) => point.set[name]),
    ...COLUMNS.map((column) => point[column] ?? undefined).map((value) =>
      typeof value === 'boolean' ? Number(value) : value,
    ),
  ]);
  return [['series', ...params, ...COLUMNS], ...rows].map((row) => `${row.map(cell).join(',')}\r\n`).join('');
}
