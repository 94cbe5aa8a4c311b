import { Download, Play, Square, X } from 'lucide-react';
import { useEffect, useRef, useState, type ComponentProps, type ReactElement } from 'react';
import { sweepCsv } from '../../export/sweep/csv';
import { sweepSvg } from '../../export/sweep/plot';
import { PLOTTED, type Plotted } from '../../export/sweep/plotted';
import { drawnProbes } from '../../noc/sweep/probes';
import { describeSaturation, saturationOf, type SweepPoint } from '../../noc/sweep/sweep';
import { useDocument } from '../state/document';
import { reportError } from '../state/notices';
import { download } from '../storage/disk';
import { fileStem } from '../storage/save';
import { clearPlot, paramsOf, plottedCurves, useCurves } from './curves';
import {
  chooseBeside,
  openPoint,
  probeOf,
  setUpSweeps,
  startSweep,
  stopSweep,
  useSweeps,
  type SweepForm,
} from './sweeps';

interface PlotProps {
  readonly points: readonly SweepPoint[];
  readonly y: Plotted;
  onOpen(index: number): void;
}

function Plot({ points, y, onOpen }: PlotProps): ReactElement {
  const { along } = useCurves();
  const box = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<{ width: number; height: number }>();
  useEffect(() => {
    if (!box.current) return;
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({
        width: Math.max(320, Math.floor(contentRect.width)),
        height: Math.max(120, Math.floor(contentRect.height)),
      }),
    );
    observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  const open = (target: EventTarget): void => {
    const index = (target as Element).closest('[data-point]')?.getAttribute('data-point');
    if (index) onOpen(Number(index));
  };
  // The plot's writer escapes every text.
  const svg = size ? sweepSvg(points, { ...size, x: along, y, live: true }) : '';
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

function Beside(): ReactElement {
  const beside = useSweeps((state) => state.beside);
  if (!beside)
    return (
      <button type="button" className="button" onClick={() => chooseBeside().catch(reportError)}>
        Compare with a file…
      </button>
    );
  const remove = (): void => useSweeps.setState({ beside: undefined });
  return (
    <button type="button" className="button" title="Stop comparing" onClick={remove}>
      <span className="clip">Compared with {beside.name}</span> <X aria-hidden />
    </button>
  );
}

function Form(): ReactElement {
  const { form, progress } = useSweeps();
  const model = useDocument((state) => state.model);
  const params = Object.keys(paramsOf(model));
  const probes = drawnProbes(model);
  const probe = probeOf(form, model);
  const change = (part: Partial<SweepForm>): void => useSweeps.setState({ form: { ...form, ...part } });
  const field = (
    label: string,
    key: 'rates' | 'cycles' | 'warmup' | 'values',
    rest: ComponentProps<'input'>,
  ): ReactElement => (
    <label>
      {label}
      <input
        {...rest}
        value={form[key]}
        spellCheck={false}
        onChange={({ target }) => change({ [key]: target.value })}
      />
    </label>
  );
  const check = (label: string, key: 'saturation' | 'predict'): ReactElement => (
    <label className="check">
      <input type="checkbox" checked={form[key]} onChange={({ target }) => change({ [key]: target.checked })} />
      {label}
    </label>
  );
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (progress) stopSweep();
        else void startSweep();
      }}
    >
      {probes.length > 0 && (
        <label>
          Measure
          <select value={probe ?? ''} onChange={({ target }) => change({ probe: target.value })}>
            {probes.map((name) => (
              <option key={name} value={name}>
                Probe {name}
              </option>
            ))}
            <option value="">Packets, source to sink</option>
          </select>
        </label>
      )}
      {field('Loads', 'rates', {
        placeholder: 'as drawn',
        title: 'Flits per node per cycle: 0.1, 0.2, or first:last:step',
      })}
      {field('Cycles', 'cycles', { inputMode: 'numeric' })}
      {field('Warm-up', 'warmup', { inputMode: 'numeric', placeholder: 'a tenth' })}
      {params.length > 0 && (
        <label>
          {model.constants ? 'Vary' : 'Parameter'}
          <select
            value={params.includes(form.param) ? form.param : ''}
            onChange={({ target }) => change({ param: target.value })}
          >
            <option value="">None</option>
            {params.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
      )}
      {params.includes(form.param) && field('Values', 'values', { placeholder: '2, 4, 8' })}
      {check('Find the saturation point', 'saturation')}
      {probe === undefined && check('Analytical model (priority)', 'predict')}
      <Beside />
      <button className="button primary">
        {progress ? <Square aria-hidden /> : <Play aria-hidden />}
        {progress ? `Stop (${progress.done} of ${progress.total})` : 'Sweep'}
      </button>
    </form>
  );
}

/** Sweeps along different things have a plot each. */
function AxisChoice(): ReactElement | null {
  const { all, along } = useCurves();
  const axes = [...new Set(all.map((curves) => curves.along))];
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

export function SweepPanel(): ReactElement {
  useEffect(setUpSweeps, []);
  const { fault, progress } = useSweeps();
  const state = useCurves();
  const { along } = state;
  const plotted = plottedCurves(state).flatMap(({ sweep, points }) => points.map((each) => ({ sweep, ...each })));
  const points = plotted.map(({ point }) => point);
  const hasProbe = points.some(({ probe }) => probe);
  const choices = Object.entries(PLOTTED).filter(([, { needsProbe }]) => hasProbe || !needsProbe);
  const y = choices.some(([name]) => name === state.y) ? state.y : 'latency';
  const open = (index: number): void => {
    const { sweep, task, point } = plotted[index];
    openPoint(sweep, task, point).catch(reportError);
  };
  const clear = (): void => {
    stopSweep();
    clearPlot();
  };
  const last = along === undefined && !progress ? saturationOf(points).at(-1) : undefined;
  const save = (ending: string, text: string): void => download(`${fileStem()}-sweep.${ending}`, text);
  return (
    <div className="sweep">
      <Form />
      <div className="curves">
        {fault && (
          <p className="message error" role="alert">
            {fault}
          </p>
        )}
        {points.length === 0 ? (
          <p className="muted">
            Each sweep adds a curve. Click a point to open its run. Curves are kept in this browser with their document,
            and stay on show when you open another network.
          </p>
        ) : (
          <>
            <div className="row">
              <span className="muted" role="status">
                {last && `${last.series}: ${describeSaturation(last)}`}
              </span>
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
              <AxisChoice />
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
            <Plot points={points} y={y} onOpen={open} />
          </>
        )}
      </div>
    </div>
  );
}
