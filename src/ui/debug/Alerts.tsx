import { LoaderCircle } from 'lucide-react';
import type { ReactElement } from 'react';
import { grouped } from '../../model/names';
import { useRun } from '../run/run';
import { goToPlace } from '../state/navigation';
import { stopSearch, useSearch } from './search';

/** A search under way, and an assertion that fails in the cycle on show. */
export function Alerts(): ReactElement {
  const search = useSearch((state) => state.search);
  const violation = useRun((run) => run.snapshot?.violations[0]);
  const count = useRun((run) => run.snapshot?.violations.length ?? 0);
  return (
    <>
      {violation && (
        <div className="notice" data-tone="error" role="alert">
          <div className="text">
            Assertion failed. {violation.message} {count > 1 && `${grouped(count - 1)} more fail here.`}
          </div>
          <button className="button" onClick={() => goToPlace(violation.place)}>
            Show
          </button>
        </div>
      )}
      {search && (
        <div className="notice busy">
          <LoaderCircle aria-hidden /> Looking for a {search.what}: cycle {grouped(search.reached)}
          <button className="button" onClick={stopSearch}>
            Stop
          </button>
        </div>
      )}
    </>
  );
}
