import type { ReactElement } from 'react';
import { plural } from '../../model/names';
import type { Coverage } from '../../sim/statistics/tally';
import { link, MAX_ROWS } from './cells';

export function CoverageLists({ coverage }: { coverage: Coverage }): ReactElement {
  return (
    <>
      {Object.entries({ transferred: coverage.neverTransferred, stalled: coverage.neverStalled }).map(
        ([what, paths]) =>
          paths.length === 0 ? (
            <p key={what} className="muted">
              Every channel has {what}.
            </p>
          ) : (
            <details key={what}>
              <summary>
                {plural(paths.length, 'channel')} never {what}
              </summary>
              <div className="actions">{paths.slice(0, 10 * MAX_ROWS).map((path) => link('channel', path))}</div>
            </details>
          ),
      )}
    </>
  );
}
