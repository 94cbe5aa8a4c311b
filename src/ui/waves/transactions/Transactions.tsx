import { useEffect, useState, type ReactElement, type RefObject } from 'react';
import { createPortal } from 'react-dom';
import { grouped } from '../../../model/names';
import { timeLabel, timeUnit, type TimeUnit } from '../../../model/time';
import { describeBar } from '../../../sim/bars/texts';
import { UNKNOWN } from '../../../sim/waves';
import { cycleAt, RULER_HEIGHT, useWaveView } from '../../run/waveView';
import { useDocument } from '../../state/document';
import { useRun } from '../../state/run';
import { useScreen } from '../../state/screen';
import { keepPainted } from '../../widgets/painting';
import { waveInputs } from '../paint';
import { MARGIN, probeRows, type ProbeRow } from './layout';
import { paintTransactions } from './paint';

const TIP_GAP = 12;

type Pointer = Pick<PointerEvent, 'offsetX' | 'offsetY' | 'clientX' | 'clientY'>;

function attach(canvas: HTMLCanvasElement): () => void {
  return keepPainted(() => paintTransactions(canvas), [useRun, useWaveView, useDocument, useScreen], waveInputs);
}

function describeColumn({ wave, window }: ProbeRow, cycle: number, unit: TimeUnit): string[] {
  const column = Math.floor((cycle - window.from) / window.scale);
  if (column < 0 || column >= wave.high.length || wave.high[column] === UNKNOWN) return [];
  const range = (least: number, most: number): string => [...new Set([least, most])].map(grouped).join(' to ');
  const first = window.from + column * window.scale;
  const cycles = range(first, Math.min(window.end, first + window.scale) - 1);
  return [
    `${timeLabel(unit)} ${cycles}: ${range(wave.low[column], wave.high[column])} open`,
    ...(wave.transactions?.failing.includes(column) ? ['The probe fails here.'] : []),
  ];
}

function linesAt({ offsetX, offsetY }: Pointer, unit: TimeUnit): string[] {
  const row = probeRows().find(({ top, height }) => offsetY >= top && offsetY < top + height);
  const cycle = cycleAt(offsetX);
  if (!row || offsetY < RULER_HEIGHT || cycle >= row.window.end) return [];
  if (!row.bars) return describeColumn(row, cycle, unit);
  const level = Math.floor((offsetY - row.top - MARGIN) / row.pitch);
  const bar = row.bars.find((each) => each.level === level && each.start <= cycle && cycle <= (each.end ?? Infinity));
  return bar ? describeBar(bar, unit, row.row.radix) : [];
}

/** It stands above the pointer, on the side where the window has more room. */
function Tip({ pointer }: { pointer: Pointer }): ReactElement | null {
  const unit = useDocument(({ model }) => timeUnit(model));
  // What lies under a pointer at rest changes with these two.
  useRun((run) => run.waves);
  useWaveView();
  const lines = linesAt(pointer, unit);
  if (lines.length === 0) return null;
  const { clientX, clientY } = pointer;
  const side = clientX < innerWidth / 2 ? { left: clientX } : { right: innerWidth - clientX };
  return createPortal(
    <div className="tip transaction" role="tooltip" style={{ ...side, bottom: innerHeight - clientY + TIP_GAP }}>
      {lines.map((line) => (
        <div key={line}>{line}</div>
      ))}
    </div>,
    document.body,
  );
}

/** The rows of the probes, over the canvas of the other waves, which `panel` holds and which keeps the pointer. */
export function Transactions({ panel }: { panel: RefObject<HTMLElement | null> }): ReactElement {
  const [pointer, setPointer] = useState<Pointer>();
  useEffect(() => {
    const plot = panel.current?.querySelector('canvas');
    const listeners = new AbortController();
    const move = ({ offsetX, offsetY, clientX, clientY }: PointerEvent): void =>
      setPointer({ offsetX, offsetY, clientX, clientY });
    plot?.addEventListener('pointermove', move, { signal: listeners.signal });
    plot?.addEventListener('pointerleave', () => setPointer(undefined), { signal: listeners.signal });
    return () => listeners.abort();
  }, [panel]);
  return (
    <>
      <canvas ref={attach} className="transactions" aria-hidden />
      {pointer && <Tip pointer={pointer} />}
    </>
  );
}
