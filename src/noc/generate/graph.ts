// A user's own graph, from a list of edges.
import { mustGet } from '../../model/maps';
import type { Point } from '../../model/model';
import { readEdges } from './edges';
import { tableRules } from './table';
import { range, sideTowards, type Router, type Topology } from './topology';

/** Puts the nodes on a grid, and moves or swaps them for as long as that shortens the links. */
function place(links: readonly (readonly number[])[]): Point[] {
  const size = Math.ceil(Math.sqrt(links.length)) + 1;
  const cells = range(size * size).map((k): Point => [k % size, Math.floor(k / size)]);
  const length = (node: number): number =>
    (links[node] ?? []).reduce(
      (sum, other) => sum + (cells[node][0] - cells[other][0]) ** 2 + (cells[node][1] - cells[other][1]) ** 2,
      0,
    );
  const swap = (a: number, b: number): void => {
    [cells[a], cells[b]] = [cells[b], cells[a]];
  };
  for (let better = true; better;) {
    better = false;
    for (const a of links.keys()) {
      for (let b = a + 1; b < cells.length; b++) {
        const before = length(a) + length(b);
        swap(a, b);
        if (length(a) + length(b) < before) better = true;
        else swap(a, b);
      }
    }
  }
  return cells;
}

export function graph(edges = ''): Topology {
  const { names, neighbours, notes } = readEdges(edges);
  const numbers = new Map(names.map((name, n) => [name, n]));
  const links = names.map((name) =>
    [...mustGet(neighbours, name)].map((other) => mustGet(numbers, other)).sort((a, b) => a - b),
  );
  const unplaced = names.map((name, n): Router => ({
    name,
    at: [0, 0],
    args: { n },
    terminal: n,
    ports: links[n].map((other) => ({ name: `p${other}`, side: 'left', peer: { router: other, port: `p${n}` } })),
  }));
  const rules = tableRules(unplaced, 'dst');
  const places = place(links);
  const routers = unplaced.map((router, n): Router => ({
    ...router,
    at: places[n],
    ports: router.ports.map((port) => ({ ...port, side: sideTowards(places[n], places[port.peer.router]) })),
  }));
  return { title: `Graph of ${names.length} nodes`, routers, terminals: names.length, rules, notes };
}
