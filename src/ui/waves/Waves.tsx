import { useRef, useState, type PointerEvent, type ReactElement } from 'react';
import { lanesOf, type Lane } from '../run/waveRows';
import { cycleAt, LANE_HEIGHT, RULER_HEIGHT, scrollWaves, spanOf, useWaveView, zoomWaves } from '../run/waveView';
import { useDocument } from '../state/document';
import { goToCycle, useRun } from '../state/run';
import { showTab, useScreen } from '../state/screen';
import { CommandButton } from '../widgets/CommandButton';
import { onDemand } from '../widgets/onDemand';
import { keepPainted } from '../widgets/painting';
import { WAVES } from './commands';
import { LaneLabels, selectRow } from './LaneLabels';
import type { Pointer } from './PacketTip';
import { paintWaves, waveInputs } from './paint';

const Transactions = onDemand('The probes', async () => (await import('./transactions/Transactions')).Transactions);
const PacketTip = onDemand('The packet', async () => (await import('./PacketTip')).PacketTip);

function onWheel(event: WheelEvent): void {
  event.preventDefault();
  const { start, cycleWidth, top, height } = useWaveView.getState();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LANE_HEIGHT;
  const dx = event.deltaX * unit;
  const dy = event.deltaY * unit;
  const overflow = lanesOf(useDocument.getState().model).length * LANE_HEIGHT + RULER_HEIGHT - height;
  if (event.ctrlKey || event.metaKey) zoomWaves(2 ** (-Math.max(-60, Math.min(60, dy)) / 100), event.offsetX);
  else if (event.shiftKey || Math.abs(dx) > Math.abs(dy) || overflow <= 0) scrollWaves(start + (dx + dy) / cycleWidth);
  else useWaveView.setState({ top: Math.max(0, Math.min(overflow, top + dy)) });
}

function attach(canvas: HTMLCanvasElement): () => void {
  const stop = keepPainted(() => paintWaves(canvas), [useRun, useWaveView, useDocument, useScreen], waveInputs);
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const { width, height } = contentRect;
    if (width > 0) useWaveView.setState({ width, height });
  });
  observer.observe(canvas);
  canvas.addEventListener('wheel', onWheel, { passive: false });

  return () => {
    stop();
    observer.disconnect();
    canvas.removeEventListener('wheel', onWheel);
  };
}

function Plot({ lanes }: { lanes: readonly Lane[] }): ReactElement {
  const [pointer, setPointer] = useState<Pointer>();
  const scrub = ({ nativeEvent: { offsetX }, shiftKey, buttons }: PointerEvent): void => {
    if (buttons !== 1 || !useRun.getState().runnable) return;
    const cycle = cycleAt(offsetX);
    if (shiftKey) useWaveView.setState({ anchor: cycle });
    else goToCycle(cycle);
  };
  const press = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    scrub(event);
    const y = event.nativeEvent.offsetY - RULER_HEIGHT;
    const lane = y < 0 ? undefined : lanes[Math.floor((y + useWaveView.getState().top) / LANE_HEIGHT)];
    if (lane && !event.shiftKey) selectRow(lane.row);
  };
  const move = (event: PointerEvent): void => {
    const { offsetX, offsetY, clientX, clientY, buttons } = event.nativeEvent;
    setPointer(buttons === 0 ? { offsetX, offsetY, clientX, clientY } : undefined);
    scrub(event);
  };
  return (
    <>
      <canvas
        ref={attach}
        role="img"
        aria-label="Waveforms. The list of signals gives their present values."
        onPointerDown={press}
        onPointerMove={move}
        onPointerLeave={() => setPointer(undefined)}
      />
      {pointer && <PacketTip pointer={pointer} />}
    </>
  );
}

function Scrollbar(): ReactElement {
  const furthest = useRun((run) => run.furthest);
  const start = useWaveView((view) => view.start);
  const span = useWaveView(spanOf);
  const max = Math.ceil(Math.max(start, furthest + 1 - span));
  return (
    <input
      type="range"
      className="scrollbar"
      aria-label="Scroll through time"
      max={max}
      value={Math.round(start)}
      disabled={max <= 0}
      onChange={({ target }) => scrollWaves(target.valueAsNumber)}
    />
  );
}

export function Waves(): ReactElement {
  const lanes = useDocument((state) => lanesOf(state.model));
  const blocked = useRun((run) => !run.runnable && run.problems.length > 0);
  const panel = useRef<HTMLDivElement>(null);
  return (
    <div ref={panel} className="waves">
      <CommandButton command={WAVES.pick} showLabel className="quiet" />
      <LaneLabels lanes={lanes} />
      <Plot lanes={lanes} />
      {lanes.some(({ kind }) => kind === 'probe') && <Transactions panel={panel} />}
      <Scrollbar />
      {blocked && (
        <p className="blocked muted">
          The model runs once it is complete.
          <button className="button" onClick={() => showTab('problems')}>
            See what is missing
          </button>
        </p>
      )}
    </div>
  );
}
