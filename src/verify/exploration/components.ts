// The strongly connected components of a state graph, in which the loops of its runs lie.
import type { StateGraph } from './graph';

export interface Components {
  /** By state. A component has a higher number than all that it leads to. */
  readonly component: Int32Array;
  /** The states, by rising component. */
  readonly order: Int32Array;
}

/**
 * The strongly connected components of the expanded states, by the steps whose label is `allowed`. This is Tarjan's
 * algorithm once more, because the general one needs objects for each vertex.
 */
export function componentsOf(graph: StateGraph, allowed: Uint8Array): Components {
  const { expanded } = graph;
  const first = graph.firstStep.items;
  const targets = graph.targets.items;
  const labels = graph.stepLabels.items;
  const [low, open, path, order] = Array.from({ length: 4 }, () => new Int32Array(expanded));
  const [component, number] = Array.from({ length: 2 }, () => new Int32Array(expanded).fill(-1));
  const next = first.slice(0, expanded);
  let visited = 0;
  let opened = 0;
  let closed = 0;
  let components = 0;
  for (let root = 0; root < expanded; root++) {
    if (number[root] >= 0) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0;) {
      const state = path[depth];
      if (number[state] < 0) {
        number[state] = visited++;
        low[state] = number[state];
        open[opened++] = state;
      }
      let step = next[state];
      for (; step < first[state + 1]; step++) {
        const target = targets[step];
        if (allowed[labels[step]] === 0 || target >= expanded) continue;
        if (number[target] < 0) break;
        if (component[target] < 0 && low[target] < low[state]) low[state] = low[target];
      }
      next[state] = step;
      if (step < first[state + 1]) {
        path[++depth] = targets[step];
        continue;
      }
      depth--;
      if (low[state] < number[state]) continue;
      let member: number;
      do {
        member = open[--opened];
        order[closed++] = member;
        component[member] = components;
      } while (member !== state);
      components++;
    }
  }
  return { component, order };
}
