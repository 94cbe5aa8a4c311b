import type { Problem } from '../../compile/problems';
import { unmarked } from '../../elaborate/twins';
import type { ModelNode } from '../../model/model';
import { useMarks } from '../state/marks';

/** The problems of those nodes themselves, in any of their copies, and not of what lies inside them. */
export function useProblemsOf(nodes: readonly ModelNode[]): Problem[] {
  const marks = useMarks((state) => state.nodes);
  return nodes.flatMap(({ name }) =>
    (marks.get(name) ?? []).filter(({ place }) => (place.drawn ?? place.node) === unmarked(name)),
  );
}
