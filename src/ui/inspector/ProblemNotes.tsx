import type { ReactElement } from 'react';
import { pathOf, type Problem } from '../../compile/problems';
import { InsertSynchroniser } from '../clocks/forms';
import { useDocument } from '../state/document';

/** The problems of the selected thing that no field shows. */
export function ProblemNotes({ problems = [] }: { problems?: readonly Problem[] }): ReactElement[] {
  const here = useDocument((state) => state.location.module);
  return problems
    .filter(({ place }) => place.module !== here || place.property === undefined)
    .slice(0, 5)
    .map(({ severity, message, place, ring }, k, shown) => (
      <p key={k} className={`message ${severity}`}>
        {place.module !== here && !ring && `${pathOf(place)}: `}
        {message}
        <InsertSynchroniser problem={shown[k]} />
      </p>
    ));
}
