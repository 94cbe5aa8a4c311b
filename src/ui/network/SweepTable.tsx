// The points of the curves on show, each curve under its saturation and each point above its classes.
import type { ReactElement, ReactNode } from 'react';
import { grouped } from '../../model/names';
import { NO_PERCENTILES, type Percentiles } from '../../noc/flowMeter';
import { describeSaturation, saturationOf } from '../../noc/sweep/saturation';
import { bySeries, remarksOn, STALE_NOTE, type SweepPoint } from '../../noc/sweep/sweep';
import { LongTable } from '../widgets/LongTable';

/** A heading, or the cells of a row. */
type Line = string | readonly string[];

const fixed = (value: number | null, digits: number): string => value?.toFixed(digits) ?? '–';

export function SweepTable({ points, along }: { points: readonly SweepPoint[]; along?: string }): ReactElement {
  const hasPercentiles = points.some(({ probe, percentiles }) => probe ?? percentiles);
  const spread = ({ p50, p90, p99, max }: Percentiles = NO_PERCENTILES): string[] =>
    hasPercentiles ? [p50, p90, p99, max].map((value) => fixed(value, 0)) : [];
  const positionOf = ({ set, offered }: SweepPoint): number => (along === undefined ? offered : set[along]);
  const linesOf = (point: SweepPoint): Line[] => [
    [
      String(positionOf(point)),
      point.accepted.toFixed(4),
      grouped(point.packets),
      fixed(point.latency, 2),
      fixed(point.margin, 2),
      ...spread(point.probe ?? point.percentiles),
      remarksOn(point).join(': '),
    ],
    ...(point.classes ?? []).map((own) => [
      `– class ${own.name}`,
      '',
      grouped(own.packets),
      fixed(own.latency, 2),
      '',
      ...spread(own),
      '',
    ]),
  ];
  const lines = [...bySeries(points)].flatMap(([series, own]): Line[] => {
    const name = own[0].stale ? `${series} (${STALE_NOTE})` : series;
    const heading = along === undefined ? `${name}: ${describeSaturation(saturationOf(own)[0])}` : name;
    return [heading, ...own.toSorted((a, b) => positionOf(a) - positionOf(b)).flatMap(linesOf)];
  });
  const head = [
    along ?? 'Offered',
    'Accepted',
    'Packets',
    'Latency',
    '± 95%',
    ...(hasPercentiles ? ['50%', '90%', '99%', 'Max'] : []),
    'Remarks',
  ];
  const cellsOf = (line: Line): ReactNode =>
    typeof line === 'string' ? (
      <th colSpan={head.length} scope="rowgroup">
        {line}
      </th>
    ) : (
      line.map((cell, k) => <td key={k}>{cell}</td>)
    );
  return (
    <div className="tables" role="group" aria-label="Points" tabIndex={0}>
      <LongTable
        label="Points"
        head={head.map((title, k) => (
          <th key={k}>{title}</th>
        ))}
        items={lines}
        row={(line, k) => <tr key={k}>{cellsOf(line)}</tr>}
      />
    </div>
  );
}
