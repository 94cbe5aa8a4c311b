import { Download } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { sweepCsv } from '../../export/sweep/csv';
import { sweepSvg } from '../../export/sweep/plot';
import { PLOTTED, type Plotted } from '../../export/sweep/plotted';
import { notesOn } from '../../noc/sweep/notes';
import { describeSaturation, saturationOf } from '../../noc/sweep/saturation';
import { STALE_NOTE, type SweepPoint } from '../../noc/sweep/sweep';
import { useDocument } from '../state/document';
import { reportError } from '../state/notices';
import { useAutosave } from '../storage/autosave';
import { download } from '../storage/disk';
import { fileStem } from '../storage/save';
import { useSize } from '../widgets/useSize';
import { axisOf, CANNOT_RUN, clearPlot, shownCurves, useCurves, type ShownCurves } from './curves';
import { PointMatrix } from './PointMatrix';
import { openPoint, setUpSweeps, stopSweep, useSweeps } from './sweeps';
import { SweepSettings } from './SweepSettings';
import { SweepTable } from './SweepTable';

const VIEWS = ['Plot', 'Table', 'Matrix'] as const;
type View = (typeof VIEWS)[number];

interface PlotProps {
  readonly points: readonly SweepPoint[];
  readonly x?: string;
  readonly y: Plotted;
  onOpen(index: number): void;
}

function Plot({ points, x, y, onOpen }: PlotProps): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const room = useSize(box);
  const size = room && { width: Math.max(320, room.width), height: Math.max(120, room.height) };
  const open = (target: EventTarget): void => {
    const index = (target as Element).closest('[data-point]')?.getAttribute('data-point');
    if (index) onOpen(Number(index));
  };
  // The plot's writer escapes every text.
  const svg = size ? sweepSvg(points, { ...size, x, y, live: true }) : '';
  return (
    <div
      ref={box}
      className="plot"
      onClick={({ target }) => open(target)}
      onKeyDown={({ key, target }) => {
        if (key === 'Enter') open(target);
      }}
      dangerouslySetInnerHTML={{ __html: svg }}
    />
  );
}

/** Sweeps along different things have a plot each. */
function AxisChoice({ shown, along }: { shown: readonly ShownCurves[]; along?: string }): ReactElement | null {
  const axes = [...new Set(shown.map((curves) => curves.along))];
  if (axes.length < 2) return null;
  return (
    <select
      aria-label="Plot against"
      value={along ?? ''}
      onChange={({ target }) => useCurves.setState({ along: target.value || undefined })}
    >
      {axes.map((axis = '') => (
        <option key={axis} value={axis}>
          against {axis || 'offered load'}
        </option>
      ))}
    </select>
  );
}

/** What there is to say of the latest curve. */
function summaryOf(points: readonly SweepPoint[], along?: string): string {
  const { series, stale } = points[points.length - 1];
  const saturation = along === undefined && saturationOf(points.filter((point) => point.series === series))[0];
  const name = stale ? `${series} (${STALE_NOTE})` : series;
  if (saturation) return `${name}: ${describeSaturation(saturation)}`;
  return stale ? name : '';
}

function Results({ shown }: { shown: readonly ShownCurves[] }): ReactElement {
  const isRunning = useSweeps(({ progress }) => progress !== undefined);
  const chosen = useCurves();
  const [view, setView] = useState<View>('Plot');
  const along = axisOf(shown, chosen.along);
  const plotted = shown
    .filter((curves) => curves.along === along)
    .flatMap((curves) => curves.points.map((each) => ({ curves, ...each })));
  const points = plotted.map(({ point }) => point);
  const hasProbe = points.some(({ probe }) => probe);
  const hasPercentiles = hasProbe || points.some(({ percentiles }) => percentiles);
  const choices = Object.entries(PLOTTED).filter(([name, { needsProbe }]) =>
    name === 'p99' ? hasPercentiles : hasProbe || !needsProbe,
  );
  const y = choices.some(([name]) => name === chosen.y) ? chosen.y : 'latency';
  const open = (index: number): void => {
    const { curves, task, point } = plotted[index];
    if (curves.lacksModel) useSweeps.setState({ fault: CANNOT_RUN });
    else openPoint(curves.sweep, task, point).catch(reportError);
  };
  const clear = (): void => {
    stopSweep();
    clearPlot();
  };
  const save = (ending: string, text: string): void => download(`${fileStem()}-sweep.${ending}`, text);
  // The table has each curve's saturation itself.
  const status = view === 'Plot' && !isRunning ? summaryOf(points, along) : '';
  const viewChoice = (
    <select aria-label="Show as" value={view} onChange={({ target }) => setView(target.value as View)}>
      {VIEWS.map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
  if (view === 'Matrix') return <PointMatrix all={plotted}>{viewChoice}</PointMatrix>;
  return (
    <>
      <div className="row">
        {viewChoice}
        {view === 'Plot' && (
          <select
            aria-label="Plot"
            value={y}
            onChange={({ target }) => useCurves.setState({ y: target.value as Plotted })}
          >
            {choices.map(([name, { label }]) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
          </select>
        )}
        <AxisChoice shown={shown} along={along} />
        <button className="button" onClick={() => save('csv', sweepCsv(points))}>
          <Download aria-hidden /> CSV
        </button>
        <button className="button" onClick={() => save('svg', sweepSvg(points, { x: along, y }))}>
          <Download aria-hidden /> SVG
        </button>
        <button className="button" onClick={clear}>
          Clear
        </button>
      </div>
      <span className="muted" role="status" title={status}>
        {status}
      </span>
      {notesOn(points).map((note) => (
        <span key={note} className="muted caveat">
          {note}
        </span>
      ))}
      {view === 'Plot' ? (
        <Plot points={points} x={along} y={y} onOpen={open} />
      ) : (
        <SweepTable points={points} along={along} />
      )}
    </>
  );
}

export function SweepPanel(): ReactElement {
  useEffect(setUpSweeps, []);
  const fault = useSweeps((state) => state.fault);
  const all = useCurves((state) => state.all);
  const model = useDocument((state) => state.model);
  const document = useAutosave((state) => state.id);
  const shown = useMemo(() => shownCurves(all, model, document), [all, model, document]);
  return (
    <div className="sweep">
      <SweepSettings />
      <div className="curves">
        {fault && (
          <p className="message error" role="alert">
            {fault}
          </p>
        )}
        {shown.length === 0 ? (
          <p className="muted">
            Each sweep adds a curve. Click a point to open its run. Curves are saved with their document, and stay on
            show when you open another network.
          </p>
        ) : (
          <Results shown={shown} />
        )}
      </div>
    </div>
  );
}
