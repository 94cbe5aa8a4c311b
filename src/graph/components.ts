// Strongly connected components, and the cycles in them.

/** A vertex on the path of the depth-first search. */
interface Visit<T> {
  readonly vertex: T;
  readonly successors: readonly T[];
  /** The position of the successor to look at next. */
  next: number;
  /** Its number in preorder. */
  readonly index: number;
  /** The least such number that it is known to reach, outside the components that are complete. */
  low: number;
  /** How many finished vertices were waiting for their component when it was entered. */
  readonly mark: number;
}

/**
 * Tarjan's strongly connected components, with a stack of its own because chains can be long.
 * A component comes after all that it leads to, and lists its members in postorder.
 */
export function stronglyConnected<T>(roots: Iterable<T>, successorsOf: (vertex: T) => readonly T[]): T[][] {
  const components: T[][] = [];
  const order = new Map<T, number>();
  const finished: T[] = [];
  const path: Visit<T>[] = [];
  const enter = (vertex: T): void => {
    const index = order.size;
    path.push({ vertex, successors: successorsOf(vertex), next: 0, index, low: index, mark: finished.length });
    order.set(vertex, index);
  };
  for (const root of roots) {
    if (!order.has(root)) enter(root);
    while (path.length > 0) {
      const top = path[path.length - 1];
      if (top.next < top.successors.length) {
        const successor = top.successors[top.next++];
        const seen = order.get(successor);
        if (seen === undefined) enter(successor);
        else top.low = Math.min(top.low, seen);
        continue;
      }
      path.pop();
      finished.push(top.vertex);
      if (top.low < top.index) {
        const parent = path[path.length - 1];
        parent.low = Math.min(parent.low, top.low);
      } else {
        const component = finished.splice(top.mark);
        for (const vertex of component) order.set(vertex, Infinity);
        components.push(component);
      }
    }
  }
  return components;
}

export function hasCycle<T>(component: readonly T[], successorsOf: (vertex: T) => readonly T[]): boolean {
  return component.length > 1 || successorsOf(component[0]).includes(component[0]);
}

/** A shortest cycle from `start` back to it, among `members`, which must hold one. */
export function cycleThrough<T>(start: T, members: ReadonlySet<T>, successorsOf: (vertex: T) => readonly T[]): T[] {
  const before = new Map<T, T>();
  const queue = [start];
  for (let k = 0; !before.has(start); k++) {
    for (const successor of successorsOf(queue[k])) {
      if (!members.has(successor) || before.has(successor)) continue;
      before.set(successor, queue[k]);
      queue.push(successor);
    }
  }
  const backwards: T[] = [];
  let vertex = before.get(start);
  while (vertex !== undefined && vertex !== start) {
    backwards.push(vertex);
    vertex = before.get(vertex);
  }
  return [start, ...backwards.reverse()];
}
