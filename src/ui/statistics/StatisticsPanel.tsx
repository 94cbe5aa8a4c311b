import { Download } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { create } from 'zustand';
import { channelTitle } from '../../drawing/channelTitle';
import { statisticsCsv } from '../../export/statistics';
import { grouped, plural } from '../../model/names';
import { timeLabel, timeUnit, type TimeUnit } from '../../model/time';
import type { Latency } from '../../sim/statistics/histogram';
import { BACKLOG_NOTE, type Latencies } from '../../sim/statistics/latency';
import { matrixOfRun } from '../../sim/statistics/matrix';
import { pathHere, useDocument } from '../state/document';
import { pause, useRun } from '../state/run';
import { download } from '../storage/disk';
import { fileStem } from '../storage/save';
import { SHORT_TABLE } from '../widgets/LongTable';
import { bars, link, meter, Table } from './cells';
import { CoverageLists } from './CoverageLists';
import { MatrixView } from './MatrixView';
import { ProbeTable } from './ProbeTable';
import { currentStatistics, percent, useStatistics, type Counted, type Heat } from './statistics';

const MAX_BARS = 64;

const useView = create<{ readonly showsMatrix: boolean }>(() => ({ showsMatrix: false }));

function histogram(cycles: readonly number[], capacity: number, unit: TimeUnit): ReactElement {
  const step = Math.ceil((capacity + 1) / MAX_BARS);
  const bins = Array.from({ length: Math.ceil((capacity + 1) / step) }, (_, k) =>
    cycles.slice(k * step, (k + 1) * step).reduce((sum, count) => sum + count, 0),
  );
  const text = bins.flatMap((count, k) =>
    count > 0 ? `${k * step}${step > 1 ? '+' : ''} for ${plural(count, unit)}` : [],
  );
  return bars(text.join(', '), Math.max(...bins), bins, [], 0.15);
}

function Tables({ counted: { statistics, channels, queues }, heat }: { counted: Counted; heat?: Heat }): ReactElement {
  const { latency, coverage, unit } = statistics;
  const isBehind = useStatistics(({ progress }) => progress !== undefined);
  const playing = useRun((run) => run.playing);
  // The figures of another range fade until the new ones come. In play they are always a little behind.
  const isOutdated = isBehind && !playing;
  const timed = (name: ReactNode, { packets, mean, min, p50, p90, p99, max }: Latency): ReactNode[] => [
    name,
    grouped(packets),
    mean.toFixed(2),
    ...[min, p50, p90, p99, max].map(grouped),
  ];
  const latencies: (Latency | Latencies['pairs'][number])[] = [
    ...(latency.all && latency.pairs.length > 1 ? [latency.all] : []),
    ...latency.pairs,
  ];
  const model = useDocument((state) => state.model);
  const hasBacklog = model.modules.some(({ nodes }) => nodes.some(({ backlog }) => backlog));
  const titleOf = (name: string): string => {
    const title = channelTitle(model, pathHere(name), { withInstance: false });
    return title === pathHere(name) ? name : title;
  };
  // A long list starts with the busiest.
  const ranked = <T,>(all: ReadonlyMap<string, T>, weight: (item: T) => number): [string, T][] =>
    all.size > SHORT_TABLE ? [...all].sort(([, a], [, b]) => weight(b) - weight(a)) : [...all];
  return (
    <div className="tables" aria-busy={isOutdated} style={{ opacity: isOutdated ? 0.4 : 1 }}>
      <ProbeTable statistics={statistics} />
      <Table
        head={['Channel', 'Transfers', 'Used', 'Stalled']}
        items={ranked(channels, (c) => c[heat ?? 'utilisation'])}
        cells={([name, c]) => [
          link('channel', pathHere(name), titleOf(name)),
          grouped(c.transfers),
          meter(c.utilisation, 'transfer'),
          meter(c.stallShare, 'stall'),
        ]}
      />
      <div>
        <Table
          head={['Queue', 'Mean', 'Max', 'Over time', 'Histogram']}
          items={ranked(queues, ({ mean }) => mean)}
          cells={([name, { mean, max, capacity, overTime, histogram: cycles }]) => [
            link('node', pathHere(name), name),
            mean.toFixed(2),
            `${grouped(max)}/${grouped(capacity)}`,
            bars('Mean and peak occupancy over time', capacity, overTime.mean, overTime.max),
            histogram(cycles, capacity, unit),
          ]}
        />
        <Table
          head={[
            unit === 'tick' ? 'Latency in ticks' : 'Latency',
            'Packets',
            'Mean',
            'Min',
            '50%',
            '90%',
            '99%',
            'Max',
          ]}
          items={latencies}
          cells={(own) => timed('sink' in own ? link('node', own.sink, `${own.source} → ${own.sink}`) : 'all', own)}
        />
        {hasBacklog && latency.all && <p className="muted">{BACKLOG_NOTE}</p>}
        <CoverageLists coverage={coverage} />
      </div>
    </div>
  );
}

function RunMatrix({ counted: { statistics } }: { counted: Counted }): ReactElement {
  const matrix = useMemo(() => matrixOfRun(statistics), [statistics]);
  return <MatrixView matrix={matrix} />;
}

export function Statistics(): ReactElement {
  const counted = useStatistics((state) => state.counted);
  const heat = useStatistics((state) => state.heat);
  const runnable = useRun((run) => run.runnable);
  const { showsMatrix } = useView();
  if (!counted) return <p className="empty muted">{runnable ? 'Counting…' : 'The model runs once it is complete.'}</p>;
  if (counted.statistics.to === counted.statistics.from)
    return <p className="empty muted">There is no {counted.statistics.unit} to count yet. Step or play.</p>;
  return showsMatrix ? <RunMatrix counted={counted} /> : <Tables counted={counted} heat={heat} />;
}

/** It stops playing, and waits for the count, so that the file is of the range that is chosen. */
function CsvButton(): ReactElement {
  const [waiting, setWaiting] = useState(false);
  const runnable = useRun((run) => run.runnable);
  const isEmpty = useStatistics(
    ({ counted, progress }) => !progress && (!counted || counted.statistics.to === counted.statistics.from),
  );
  useEffect(() => {
    if (!waiting) return;
    let saved = false;
    const saveIfCounted = (): void => {
      const statistics = currentStatistics();
      if (saved || !statistics) return;
      saved = true;
      setWaiting(false);
      const { from, to } = statistics;
      if (to > from) download(`${fileStem()}-statistics-${from}-${to - 1}.csv`, statisticsCsv(statistics));
    };
    saveIfCounted();
    const stops = [
      useStatistics.subscribe(saveIfCounted),
      useDocument.subscribe((now, before) => {
        if (now.origin !== before.origin) setWaiting(false);
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }, [waiting]);
  const press = (): void => {
    if (useRun.getState().playing) pause();
    setWaiting(!waiting);
  };
  return (
    <button className="button" disabled={!runnable || isEmpty} onClick={press}>
      <Download aria-hidden /> {waiting ? 'Waiting…' : 'CSV'}
    </button>
  );
}

function RangeLabel(): ReactElement {
  const { counted, progress } = useStatistics();
  const unit = useDocument(({ model }) => timeUnit(model));
  const { from = 0, to = 0 } = progress ?? counted?.statistics ?? {};
  const range = `${grouped(from)} to ${grouped(to - 1)}`;
  const text = progress ? `Counting ${range}: ${percent(progress.share)}` : `${timeLabel(unit)}s ${range}`;
  return <span className="distance">{to > from && text}</span>;
}

export function StatisticsTools(): ReactElement {
  const heat = useStatistics((state) => state.heat);
  const { showsMatrix } = useView();
  return (
    <>
      <RangeLabel />
      <select
        aria-label="Show"
        value={showsMatrix ? 'matrix' : 'tables'}
        onChange={({ target }) => useView.setState({ showsMatrix: target.value === 'matrix' })}
      >
        <option value="tables">Tables</option>
        <option value="matrix">Matrix</option>
      </select>
      <select
        aria-label="Heat map"
        value={heat ?? ''}
        onChange={({ target }) => useStatistics.setState({ heat: (target.value || undefined) as Heat })}
      >
        <option value="">No heat map</option>
        <option value="utilisation">Heat: utilisation</option>
        <option value="stallShare">Heat: stalls</option>
      </select>
      <CsvButton />
    </>
  );
}
