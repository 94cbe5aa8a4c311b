import { Download } from 'lucide-react';
import type { CSSProperties, ReactElement, ReactNode } from 'react';
import type { Latency } from '../../debug/statistics/latency';
import { isAutomaticName, nodesAtEnds } from '../../drawing/sheet';
import { statisticsCsv } from '../../formats/csv';
import { grouped, plural } from '../../model/names';
import { pathHere } from '../commands/debug';
import { download } from '../files/disk';
import { fileStem } from '../files/save';
import { useRun } from '../run/run';
import { useDocument } from '../state/document';
import { goToItem } from '../state/navigation';
import { useSheet } from '../state/sheet';
import { percent, useStatistics, type Counted, type Heat } from './statistics';

const MAX_ROWS = 100;
const MAX_BARS = 64;

function Table({
  head,
  rows,
}: {
  head: readonly string[];
  rows: readonly (readonly ReactNode[])[];
}): ReactElement | null {
  if (rows.length === 0) return null;
  return (
    <table>
      <thead>
        <tr>
          {head.map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.slice(0, MAX_ROWS).map((row, k) => (
          <tr key={k}>
            {row.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
      {rows.length > MAX_ROWS && <caption>The CSV file has {plural(rows.length - MAX_ROWS, 'more row')}.</caption>}
    </table>
  );
}

const link = (kind: 'node' | 'channel', path: string, text = path): ReactElement => (
  <button key={path} className="link clip" title={path} onClick={() => goToItem(kind, path)}>
    {text}
  </button>
);

const meter = (share: number, state: string): ReactElement => (
  <span className="meter" data-state={state} style={{ '--share': share } as CSSProperties}>
    {percent(share)}
  </span>
);

/** Bars from 0 to `top`, with paler ones behind. */
function bars(
  label: string,
  top: number,
  values: readonly number[],
  behind: readonly number[] = [],
  gap = 0,
): ReactElement {
  const outline = (list: readonly number[]): string =>
    list
      .map((value, k) => (value === 0 ? '' : `M${k} 20V${Math.min(19, 20 - (20 * value) / top)}h${1 - gap}V20Z`))
      .join('');
  return (
    <svg
      className="bars"
      viewBox={`0 0 ${Math.max(1, values.length)} 20`}
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      <title>{label}</title>
      <path d={outline(behind)} opacity={0.35} />
      <path d={outline(values)} />
    </svg>
  );
}

function histogram(cycles: readonly number[], capacity: number): ReactElement {
  const step = Math.ceil((capacity + 1) / MAX_BARS);
  const bins = Array.from({ length: Math.ceil((capacity + 1) / step) }, (_, k) =>
    cycles.slice(k * step, (k + 1) * step).reduce((sum, count) => sum + count, 0),
  );
  const text = bins.flatMap((count, k) =>
    count > 0 ? `${k * step}${step > 1 ? '+' : ''} for ${plural(count, 'cycle')}` : [],
  );
  return bars(text.join(', '), Math.max(...bins), bins, [], 0.15);
}

function Tables({ counted: { statistics, channels, queues }, heat }: { counted: Counted; heat?: Heat }): ReactElement {
  const { latency, coverage } = statistics;
  const timed = (name: ReactNode, { packets, mean, min, p50, p90, p99, max }: Latency): ReactNode[] => [
    name,
    grouped(packets),
    mean.toFixed(2),
    ...[min, p50, p90, p99, max].map(grouped),
  ];
  const { wires } = useSheet(({ sheet }) => sheet);
  const hasBacklog = useDocument(({ model }) =>
    model.modules.some(({ nodes }) => nodes.some(({ backlog }) => backlog)),
  );
  // A name such as c7 is not on the canvas, so its ends stand beside it.
  const channelTitle = (name: string): string =>
    isAutomaticName(name) && wires.has(name) ? `${name}: ${nodesAtEnds(wires.get(name)!.channel).join(' → ')}` : name;
  // A list that does not fit starts with the busiest.
  const ranked = <T,>(all: ReadonlyMap<string, T>, weight: (item: T) => number): [string, T][] =>
    all.size > MAX_ROWS ? [...all].sort(([, a], [, b]) => weight(b) - weight(a)) : [...all];
  return (
    <div className="tables">
      <Table
        head={['Channel', 'Transfers', 'Used', 'Stalled']}
        rows={ranked(channels, (c) => c[heat ?? 'utilisation']).map(([name, c]) => [
          link('channel', pathHere(name), channelTitle(name)),
          grouped(c.transfers),
          meter(c.utilisation, 'transfer'),
          meter(c.stallShare, 'stall'),
        ])}
      />
      <div>
        <Table
          head={['Queue', 'Mean', 'Max', 'Over time', 'Histogram']}
          rows={ranked(queues, ({ mean }) => mean).map(
            ([name, { mean, max, capacity, overTime, histogram: cycles }]) => [
              link('node', pathHere(name), name),
              mean.toFixed(2),
              `${grouped(max)}/${grouped(capacity)}`,
              bars('Mean and peak occupancy over time', capacity, overTime.mean, overTime.max),
              histogram(cycles, capacity),
            ],
          )}
        />
        <Table
          head={['Latency', 'Packets', 'Mean', 'Min', '50%', '90%', '99%', 'Max']}
          rows={[
            ...(latency.pairs.length > 1 ? [timed('all', latency.all!)] : []),
            ...latency.pairs.map((pair) => timed(link('node', pair.sink, `${pair.source} → ${pair.sink}`), pair)),
          ]}
        />
        {hasBacklog && latency.all && (
          <p className="muted">Latency leaves out the time in a source's backlog, which a sweep counts.</p>
        )}
        {Object.entries({ transferred: coverage.neverTransferred, stalled: coverage.neverStalled }).map(
          ([what, paths]) =>
            paths.length === 0 ? (
              <p key={what} className="muted">
                Every channel has {what}.
              </p>
            ) : (
              <details key={what}>
                <summary>
                  {plural(paths.length, 'channel')} never {what}
                </summary>
                <div className="actions">{paths.slice(0, 10 * MAX_ROWS).map((path) => link('channel', path))}</div>
              </details>
            ),
        )}
      </div>
    </div>
  );
}

export function Statistics(): ReactElement {
  const counted = useStatistics((state) => state.counted);
  const heat = useStatistics((state) => state.heat);
  const runnable = useRun((run) => run.runnable);
  if (!counted) return <p className="empty muted">{runnable ? 'Counting…' : 'The model runs once it is complete.'}</p>;
  if (counted.statistics.to === counted.statistics.from)
    return <p className="empty muted">There is no cycle to count yet. Step, play, or move the cursors apart.</p>;
  return <Tables counted={counted} heat={heat} />;
}

export function StatisticsTools(): ReactElement {
  const { counted, progress, heat } = useStatistics();
  const { from = 0, to = 0 } = counted?.statistics ?? {};
  return (
    <>
      <span className="distance">
        {progress !== undefined
          ? `Counting: ${percent(progress)}`
          : to > from && `Cycles ${grouped(from)} to ${grouped(to - 1)}`}
      </span>
      <select
        aria-label="Heat map"
        value={heat ?? ''}
        onChange={({ target }) => useStatistics.setState({ heat: (target.value || undefined) as Heat })}
      >
        <option value="">No heat map</option>
        <option value="utilisation">Heat: utilisation</option>
        <option value="stallShare">Heat: stalls</option>
      </select>
      <button
        className="button"
        disabled={!counted}
        onClick={() => download(`${fileStem()}-statistics.csv`, statisticsCsv(counted!.statistics))}
      >
        <Download aria-hidden /> CSV
      </button>
    </>
  );
}
