import { LoaderCircle } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { grouped } from '../../model/names';
import { goToPlace } from '../state/navigation';
import { isJumping, stopJump, useRun } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { stopSearch, useSearch } from './search';

/** It fades in late, so quick work never shows it. */
function Stoppable({ stop, children }: { stop(): void; children: ReactNode }): ReactElement {
  return (
    <div className="notice busy">
      <LoaderCircle aria-hidden /> {children}
      <button className="button" onClick={stop}>
        Stop
      </button>
    </div>
  );
}

function FailedAssertion(): ReactElement | null {
  // After an edit the snapshot is of the old model, until the new one has been checked.
  const violations = useRun((run) => (run.checked && run.snapshot?.violations.length ? run.snapshot.violations : null));
  if (!violations) return null;
  const [{ message, place }, ...others] = violations;
  return (
    <div className="notice" data-tone="error" role="alert">
      <div className="text">
        Assertion failed. {message} {others.length > 0 && `${grouped(others.length)} more failed here.`}
      </div>
      <button className="button" onClick={() => goToPlace(place)}>
        Show
      </button>
    </div>
  );
}

/** A jump or a search under way, and an assertion that fails in the cycle on show. */
export function Alerts(): ReactElement {
  const search = useSearch((state) => state.search);
  const target = useRun((run) => (isJumping(run) ? run.target : undefined));
  const unit = useTimeUnit();
  return (
    <>
      <FailedAssertion />
      {target !== undefined && (
        <Stoppable stop={stopJump}>
          Running to {unit} {grouped(target)}…
        </Stoppable>
      )}
      {search && (
        <Stoppable stop={stopSearch}>
          Looking for a {search.what}: {unit} {grouped(search.reached)}
        </Stoppable>
      )}
    </>
  );
}
