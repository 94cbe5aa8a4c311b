import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { describePlace, isError, pathOf, type Fix, type Problem } from '../../compile/problems';
import { selectionOf } from '../../edit/change';
import { findCopy } from '../../drawing/copies';
import { columnOf } from '../../edit/machines/cells';
import { setProperty } from '../../edit/nodes';
import { findModule, type Model } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { InsertSynchroniser } from '../clocks/forms';
import { edit, select } from '../state/document';
import { goToPlace, revealSelection } from '../state/navigation';
import { showPanel } from '../state/panels';
import { showRules } from '../state/rules';
import { useRun } from '../state/run';
import { showDialog } from '../state/screen';

const MAX_LISTED = 200;

function show({ place, ring }: Problem): void {
  if (/^(constants|types|bundles)\./.test(place.property ?? '')) return showDialog({ kind: 'declarations' });
  if (place.property === 'rules' && place.node !== undefined) {
    goToPlace(place);
    return showRules(place.drawn ?? place.node, { row: place.item ?? 0, column: columnOf(place.part) });
  }
  showPanel('inspector');
  if (!ring) return goToPlace(place);
  const here = ring.filter(({ instance }) => instance === place.instance);
  // Going to one of its channels chooses the copies that the ring runs through.
  goToPlace(here[0] ?? place);
  select(selectionOf({ channels: here.flatMap(({ drawn, channel }) => drawn ?? channel ?? []) }));
  revealSelection();
}

function FixButton({ fix: { label, changes } }: { fix: Fix }): ReactElement {
  const apply = (before: Model): Model =>
    changes.reduce((model, { module, node, property, value }) => {
      // The node may be a copy of what is drawn, and the problem may be a moment older than the drawing.
      const drawn = findCopy(findModule(before, module)?.nodes ?? [], node)?.item;
      return drawn ? setProperty(model, module, drawn.name, property, value) : model;
    }, before);
  return (
    <button className="button" onClick={() => edit(apply)}>
      {label}
    </button>
  );
}

export function ProblemList(): ReactElement {
  const problems = useRun((run) => run.problems);
  const primitives = useRun((run) => run.primitives);
  if (problems.length === 0) return <p className="empty muted">No problems in {plural(primitives, 'primitive')}.</p>;
  return (
    <ul className="problems">
      {problems.slice(0, MAX_LISTED).map((problem, k) => (
        <li key={k} className="row top">
          <button className="list-button" onClick={() => show(problem)}>
            {isError(problem) ? (
              <CircleAlert className="error" aria-label="Error" />
            ) : (
              <TriangleAlert className="warning" aria-label="Warning" />
            )}
            <code>{problem.ring ? pathOf(problem.place) : describePlace(problem.place)}</code>
            <span>{problem.message}</span>
          </button>
          {problem.fix && <FixButton fix={problem.fix} />}
          <InsertSynchroniser problem={problem} />
        </li>
      ))}
      {problems.length > MAX_LISTED && <li className="empty muted">{grouped(problems.length - MAX_LISTED)} more.</li>}
    </ul>
  );
}
