// The fields of one assertion on state or probe.
import { Layers } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Problem } from '../../compile/problems';
import { isArray, isConditional } from '../../elaborate/repeat';
import { isProbe, type Property } from '../../elaborate/writtenPaths';
import { substituteInPropertyWithIndices } from '../../edit/formulas';
import { changeProperty, renameProperty, type PropertyPlace } from '../../edit/properties/lists';
import { ExpressionField, TextField } from '../fields/fields';
import { useNames } from '../fields/names';
import { RangeFields } from '../fields/RangeFields';
import { currentModule, useDocument, type Change } from '../state/document';
import { stateOffersAfter } from './completion';
import { ProbeFields } from './ProbeFields';

interface Props {
  readonly place: PropertyPlace;
  readonly property: Property;
  readonly problems: readonly Problem[];
}

const RANGE_PARTS = ['for', 'if'];

export function PropertyFields({ place, property, problems }: Props): ReactElement {
  const model = useDocument((state) => state.model);
  const module = useDocument(currentModule);
  const names = useNames(property);
  const [isUnfolded, setUnfolded] = useState(false);
  const problemAt = (part: string): Problem | undefined => problems.find((problem) => problem.place.part === part);
  const set =
    (changes: Partial<Property>): Change =>
    (now) =>
      changeProperty(now, place, changes);
  // The fields for ranges know a problem by its property.
  const rangeProblems = problems
    .filter((problem) => RANGE_PARTS.includes(problem.place.part ?? ''))
    .map((problem) => ({ ...problem, place: { ...problem.place, property: problem.place.part } }));
  const stateScope = {
    inputs: [],
    params: names,
    offers: (before: string) => stateOffersAfter(model, module, before, names),
  };
  return (
    <div className="nested">
      {problems
        .filter((problem) => problem.place.part === undefined)
        .map(({ severity, message }) => (
          <p key={message} className={`message ${severity}`}>
            {message}
          </p>
        ))}
      <div data-part="name">
        <TextField
          label="Name"
          value={property.name}
          problem={problemAt('name')}
          edit={(text) => (now) => renameProperty(now, place, text)}
        />
      </div>
      {isProbe(property) ? (
        <ProbeFields probe={property} {...{ names, problemAt, set }} />
      ) : (
        <div data-part="always">
          <ExpressionField
            label="Always"
            help="What must hold in every cycle. It reads a machine's state and variables, and a queue's count, by their paths."
            placeholder="q.count < 2"
            value={property.always}
            scope={stateScope}
            problem={problemAt('always')}
            edit={(always) => set({ always })}
          />
        </div>
      )}
      {isUnfolded || isArray(property) || isConditional(property) ? (
        <div className="ranges" data-part="for" onFocus={() => setUnfolded(true)}>
          <RangeFields
            item={property}
            names={names}
            problems={rangeProblems}
            substitute={(item, replace) => substituteInPropertyWithIndices(model, module, item, replace)}
            set={(changed) => set({ for: undefined, if: undefined, ...changed })}
          />
        </div>
      ) : (
        <div className="actions">
          <button className="button small" onClick={() => setUnfolded(true)}>
            <Layers aria-hidden /> Ranges and condition
          </button>
        </div>
      )}
    </div>
  );
}
