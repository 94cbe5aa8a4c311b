import { useEffect, useState, type ReactElement } from 'react';
import { useDocument, type Origin } from '../state/document';
import { reportError } from '../state/notices';
import { useRun } from '../state/run';
import { GUIDES } from './guides';
import { Readout } from './Readout';
import { takeStep } from './take';

/** The documents whose guide has been shown, so that the opening step is taken only once. */
const greeted = new WeakSet<Origin>();

function isUntouched(): boolean {
  const { origin, model, location } = useDocument.getState();
  return model === origin.pristine?.model && location.instance === '' && useRun.getState().target === 0;
}

/** An example's steps, with the text of the one that was taken last. */
export function GuideCard({ example }: { example: string }): ReactElement | null {
  const origin = useDocument((state) => state.origin);
  const [taken, setTaken] = useState<{ origin: Origin; index: number }>();
  const guide = GUIDES[example];
  useEffect(() => {
    if (greeted.has(origin)) return;
    greeted.add(origin);
    if (origin.example?.isFresh && guide?.[0].opens && isUntouched())
      takeStep(example, guide, guide[0]).catch(reportError);
  }, [origin, example, guide]);
  if (!guide) return null;
  const current = taken?.origin === origin ? taken.index : 0;
  const take = (index: number): void => {
    setTaken({ origin, index });
    takeStep(example, guide, guide[index]).catch(reportError);
  };
  return (
    <details className="card guide" open>
      <summary>Things to try</summary>
      <ol aria-label="Things to try" aria-live="polite">
        {guide.map(({ label, text, readout }, index) => (
          <li key={label} aria-current={index === current && 'step'}>
            <button className="button" title={index === current ? undefined : text} onClick={() => take(index)}>
              {label}
            </button>
            {index === current && <p>{text}</p>}
            {index === current && readout && <Readout channel={readout} />}
          </li>
        ))}
      </ol>
    </details>
  );
}
