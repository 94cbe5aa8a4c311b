import { X } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { useAnalyses } from '../analysis/analyses';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';
import { IconButton } from '../widgets/IconButton';
import { goToStop } from './progress';
import { isOpen, STOPS, type Stop } from './stops';

const NEEDS_EXAMPLE = 'This part needs an example. What is open now stays under Documents.';
const CANNOT_RUN =
  'The model cannot run yet. Connect each port that has a red ring, or undo with Ctrl+Z. Problems, below the canvas, lists what is wrong.';

function textOf(stop: Stop, ready: boolean, blocked: boolean): string {
  if (!ready) return NEEDS_EXAMPLE;
  return blocked ? CANNOT_RUN : stop.text;
}

export function StopCard({ index }: { index: number }): ReactElement | null {
  return index in STOPS ? <Card index={index} /> : null;
}

function Card({ index }: { index: number }): ReactElement {
  const stop = STOPS[index];
  const ready = useDocument(() => isOpen(stop));
  const origin = useDocument((state) => state.origin);
  // `edition` is 0 until the engine has checked its first model.
  const blocked = useRun(({ edition, runnable }) => stop.needsRun === true && edition > 0 && !runnable);
  const isLast = index === STOPS.length - 1;
  useEffect(() => {
    const done = ready ? stop.watch?.() : undefined;
    const advanceIfDone = (): void => {
      if (isOpen(stop) && done?.()) goToStop(index + 1);
    };
    const ends = [useDocument, useRun, useAnalyses].map((store) => store.subscribe(advanceIfDone));
    return () => ends.forEach((end) => end());
  }, [stop, index, ready, origin]);
  return (
    <section className="card tour" aria-label="Tour">
      <div className="row top">
        <h2>
          {stop.title}{' '}
          <span className="muted">
            {index + 1} of {STOPS.length}
          </span>
        </h2>
        <IconButton icon={X} label="End the tour" onClick={() => goToStop(undefined)} />
      </div>
      <p aria-live="polite">{textOf(stop, ready, blocked)}</p>
      <div className="actions">
        {(!ready || blocked) && stop.example && (
          <button className="button primary" onClick={stop.example.open}>
            Load the example
          </button>
        )}
        <button className="button" onClick={() => goToStop(isLast ? undefined : index + 1)}>
          {isLast ? 'Done' : 'Skip'}
        </button>
      </div>
    </section>
  );
}
