// A user's own graph, from a list of edges.
import { mustGet } from '../../../model/maps';
import type { Point } from '../../../model/model';
import { freshName } from '../../../model/names';
import { readEdges } from '../input/edges';
import { range, sideTowards, type Link, type Router, type Topology } from '../topology';
import { withTables } from './table';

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
  const peers = names.map((name) =>
    [...mustGet(neighbours, name)].map((other) => mustGet(numbers, other)).sort((a, b) => a - b),
  );
  const places = place(peers);
  const routers = names.map((name, n): Router => {
    const links = peers[n].map((other) => ({ name: `p${other}`, side: sideTowards(places[n], places[other]) }));
    const design = { name: 'router', params: {}, locals: 1, links, route: '' };
    return { name: freshName(`router_${name}`, numbers), at: places[n], design, args: {} };
  });
  const links = peers.flatMap((own, router) =>
    own.map((other): Link => ({
      name: `${names[router]}_to_${names[other]}`,
      from: { router, port: `p${other}` },
      to: { router: other, port: `p${router}` },
    })),
  );
  const terminals = names.map((name, router) => ({ name, router, local: 0 }));
  const title = `Graph of ${names.length} nodes`;
  return withTables({ title, routers, links, terminals, hasLongLinks: true, notes }, 'dst');
}
