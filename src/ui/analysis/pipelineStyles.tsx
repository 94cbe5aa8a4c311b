import type { ReactElement } from 'react';
import { tintOf } from '../../drawing/islands';
import type { StyleComparison } from '../../performance/styles';
import type { Ask } from './report';

const PLOT = { left: 40, top: 24, width: 340, height: 190 };
const LINE_HEIGHT = 13;

const lastOf = (values: readonly number[]): number => values[values.length - 1];

/** Each line is named at its end, so that colour need not tell them apart. */
function PeriodPlot({ delays, styles }: StyleComparison): ReactElement {
  const longest = 10 * Math.ceil(Math.max(...styles.flatMap(({ periods }) => periods)) / 10);
  const x = (delay: number): number => PLOT.left + (PLOT.width * delay) / lastOf(delays);
  const y = (period: number): number => PLOT.top + PLOT.height * (1 - period / longest);
  const ranked = styles.toSorted((a, b) => lastOf(b.periods) - lastOf(a.periods));
  const heights: number[] = [];
  for (const { periods } of ranked) heights.push(Math.max(y(lastOf(periods)), (heights.at(-1) ?? 0) + LINE_HEIGHT));
  const right = PLOT.left + PLOT.width;
  return (
    <svg
      width={540}
      height={252}
      style={{ flex: 'none' }}
      fontSize={11}
      fill="var(--muted)"
      role="img"
      aria-label="Period against logic delay, as in the table"
    >
      <text x={8} y={12}>
        Period in ticks
      </text>
      <text x={x(lastOf(delays) / 2)} y={y(0) + 32} textAnchor="middle">
        Logic delay in ticks
      </text>
      {Array.from({ length: longest / 10 + 1 }, (_, k) => (
        <g key={k}>
          <path d={`M${PLOT.left} ${y(10 * k)}H${right}`} stroke="var(--rule)" />
          <text x={PLOT.left - 6} y={y(10 * k) + 4} textAnchor="end">
            {10 * k}
          </text>
        </g>
      ))}
      {delays.map((delay) => (
        <text key={delay} x={x(delay)} y={y(0) + 16} textAnchor="middle">
          {delay}
        </text>
      ))}
      {ranked.map(({ title, periods, phases }, k) => (
        <g key={title}>
          <path
            d={`M${periods.map((period, j) => `${x(delays[j])} ${y(period)}`).join('L')}`}
            fill="none"
            stroke={tintOf(k)}
            strokeWidth={1.75}
            strokeDasharray={phases === 4 ? '6 3' : undefined}
          />
          <path d={`M${right} ${y(lastOf(periods))}L${right + 16} ${heights[k]}`} stroke="var(--edge)" />
          <text x={right + 20} y={heights[k] + 4} fill="var(--ink)">
            {title}
          </text>
        </g>
      ))}
    </svg>
  );
}

export const pipelineStyles: Ask = async (service) => {
  const result = await service.styles();
  const { stages, delays, styles } = result;
  const text = `Measured on ${stages} stages with a logic delay of L, in gate delays. The latency is for L = ${delays[0]}. Four-phase styles are dashed.`;
  return {
    verdict: String(styles.length),
    lead: { cells: [text] },
    sections: [
      {
        head: ['Style', 'Handshake', ...delays.map((delay) => `Period, L = ${delay}`), 'Latency', 'Capacity'],
        entries: styles.map(({ title, phases, timed, periods, latencies, capacity }) => ({
          cells: [title, timed ? 'timed' : `${phases}-phase`, ...[...periods, latencies[0], capacity].map(String)],
        })),
      },
    ],
    extra: <PeriodPlot {...result} />,
  };
};
