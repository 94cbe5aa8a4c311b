// The sequence chart, beside the drawing.
import { Download, X } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type MouseEvent, type ReactElement } from 'react';
import type { Sequence } from '../../debug/sequence/sequence';
import { chartOf, HEAD_HEIGHT, writeSequenceSvg, type Palette } from '../../export/sequence/chart';
import { joinPath } from '../../model/model';
import { grouped } from '../../model/names';
import { timeUnit, type TimeUnit } from '../../model/time';
import { rangeBetweenCursors, useWaveView } from '../run/waveView';
import { useDocument } from '../state/document';
import { goToCycle, useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { download } from '../storage/disk';
import { fileStem } from '../storage/save';
import { IconButton } from '../widgets/IconButton';
import { useSequence } from './useSequence';

/** Without two cursors in the waves, the chart shows up to so many cycles of the run. */
const USUAL_CYCLES = 200;
/** Its start moves in steps, so that the rows stay where they are while the user steps. */
const STEP = 100;

const THEME: Palette = {
  paper: 'var(--paper)',
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  rule: 'var(--rule)',
  accent: 'var(--accent)',
  packet: 'var(--packet)',
  stall: 'var(--stall)',
};

function useRange(): { from: number; to: number } {
  const cycle = useRun((run) => run.cycle);
  const furthest = useRun((run) => run.furthest);
  useWaveView((view) => view.anchor);
  const from = Math.max(0, STEP * Math.floor(cycle / STEP) - STEP);
  return rangeBetweenCursors() ?? { from, to: Math.min(from + USUAL_CYCLES, Math.max(cycle, furthest) + 1) };
}

function ChartView({ sequence, unit }: { sequence: Sequence; unit: TimeUnit }): ReactElement {
  const { width, height, head, body, rows } = useMemo(() => chartOf(sequence, unit, THEME), [sequence, unit]);
  const cycle = useRun((run) => run.cycle);
  const marker = useRef<HTMLDivElement>(null);
  const current = rows.filter((row) => row.cycle === cycle);
  const before = rows.filter((row) => (row.cycle ?? -1) < cycle);
  const heightOf = (some: typeof rows): number => some.reduce((sum, row) => sum + row.height, 0);
  useEffect(() => {
    marker.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [cycle, rows]);

  const goToRow = ({ clientY, currentTarget }: MouseEvent): void => {
    const y = clientY - currentTarget.getBoundingClientRect().top;
    const clicked = rows.find((row) => y < row.y + row.height / 2)?.cycle;
    if (clicked !== undefined) goToCycle(clicked);
  };
  return (
    <div className="sequence-chart" tabIndex={0} role="group" aria-label="Messages">
      <svg width={width} height={HEAD_HEIGHT} dangerouslySetInnerHTML={{ __html: head.text }} />
      <div style={{ width }} onClick={goToRow}>
        <svg width={width} height={height} dangerouslySetInnerHTML={{ __html: body.text }} />
        <div ref={marker} style={{ top: heightOf(before), height: Math.max(2, heightOf(current)) }} />
      </div>
      {sequence.messages.length === 0 && (
        <p className="empty muted">No message between these so far. Step the run, or select other nodes.</p>
      )}
    </div>
  );
}

export function SequencePane(): ReactElement {
  const instance = useDocument(({ location }) => location.instance);
  const selected = useDocument(({ selection }) => selection.nodes);
  const origin = useDocument((document) => document.origin);
  const unit = useDocument(({ model }) => timeUnit(model));
  const [choice, setChoice] = useState<{ origin: unknown; paths: readonly string[] }>();
  const participants = choice?.origin === origin ? choice.paths : undefined;
  const range = useRange();
  const answer = useSequence({ ...range, participants, instance: participants ? undefined : instance });
  const sequence = typeof answer === 'object' ? answer : undefined;

  const choose = (paths: readonly string[]): void => setChoice({ origin, paths });
  const selectedPaths = instance === undefined ? [] : [...selected].map((name) => joinPath(instance, name));
  const shown = sequence?.participants ?? participants ?? [];
  return (
    <section className="rtl sequence" aria-label="Sequence chart">
      <div className="row">
        <button className="button" disabled={selectedPaths.length === 0} onClick={() => choose(selectedPaths)}>
          Chart the selection
        </button>
        <button
          className="button"
          disabled={selectedPaths.length === 0}
          onClick={() => choose([...shown, ...selectedPaths])}
        >
          Add it
        </button>
        {participants && (
          <button className="button" onClick={() => setChoice(undefined)}>
            Automatic
          </button>
        )}
        <span className="muted" role="status">
          {sequence && `${grouped(sequence.from)} to ${grouped(sequence.to - 1)}`}
          {sequence?.isCutOff && ', cut off'}
        </span>
        <IconButton
          icon={Download}
          label="Download the chart as SVG"
          disabled={!sequence}
          onClick={() => sequence && download(`${fileStem()}-sequence.svg`, writeSequenceSvg(sequence, unit))}
        />
        <IconButton icon={X} label="Close the sequence chart" onClick={() => useScreen.setState({ sequence: false })} />
      </div>
      {sequence ? (
        <ChartView sequence={sequence} unit={unit} />
      ) : (
        <p className="empty muted">{typeof answer === 'string' ? answer : 'Replaying…'}</p>
      )}
    </section>
  );
}
