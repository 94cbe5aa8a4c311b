import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { describePlace, isError, pathOf, type Fix, type Problem } from '../../compile/problems';
import { selectionOf } from '../../edit/change';
import { setProperty } from '../../edit/nodes';
import { findModule, type Model } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { InsertSynchroniser } from '../clocks/forms';
import { edit, goTo } from '../state/document';
import { goToPlace, revealSelection } from '../state/navigation';
import { useRun } from '../state/run';

const MAX_LISTED = 200;

function show({ place, ring }: Problem): void {
  if (!ring) return goToPlace(place);
  const channels = ring.filter(({ instance }) => instance === place.instance).flatMap(({ channel }) => channel ?? []);
  goTo({ module: place.module, instance: place.instance }, selectionOf({ channels }));
  revealSelection();
}

function FixButton({ fix: { label, changes } }: { fix: Fix }): ReactElement {
  // The problem may be a moment older than the drawing.
  const apply = (before: Model): Model =>
    changes
      .filter(({ module, node }) => findModule(before, module)?.nodes.some(({ name }) => name === node))
      .reduce((model, { module, node, property, value }) => setProperty(model, module, node, property, value), before);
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
