// A user's own graph, from a list of edges.
import { InputError } from '../../model/errors';
import type { Point } from '../../model/model';
import { BLANKS, DESTINATION_WORDS, rowsOf, SOURCE_WORDS, type Row } from './rows';
import { tableRules } from './table';
import { range, sideTowards, type Router, type Topology } from './topology';

const MAX_DEGREE = 64;

/** Two words on top are no link if they are split in another way than all the rest, or name no node of the rest. */
function startsWithTitle([first, ...rest]: readonly Row[]): boolean {
  if (rest.length === 0 || first[1].length !== 2) return false;
  const [, words, separator] = first;
  return (
    (separator === BLANKS && rest.length > 1 && rest.every(([, , own]) => own !== BLANKS)) ||
    rest.every(([, ends]) => ends.length === 2 && !ends.some((name) => words.includes(name)))
  );
}

function readEdges(text: string): Map<string, Set<string>> {
  const neighbours = new Map<string, Set<string>>();
  const rows = rowsOf(text, [SOURCE_WORDS, DESTINATION_WORDS], 'edge list');
  if (startsWithTitle(rows)) {
    throw new InputError(
      `Line ${rows[0][0]} of the edge list does not fit the others: no path joins it to them, or it is split in another way. Start a title with #, and call the columns from and to.`,
    );
  }
  for (const [line, ends] of rows) {
    const fault = (cause: string): InputError => new InputError(`Line ${line} of the edge list ${cause}.`);
    if (ends.length !== 2) throw fault('must name two nodes, as in "cpu memory". Start a title with #');
    if (ends[0] === ends[1]) throw fault(`joins "${ends[0]}" to itself`);
    if (ends.some((name) => name.includes('.'))) throw fault('has a name with a dot');
    ends.forEach((name, k) => neighbours.set(name, (neighbours.get(name) ?? new Set<string>()).add(ends[1 - k])));
    if (ends.some((name) => neighbours.get(name)!.size > MAX_DEGREE))
      throw fault(`gives a node over ${MAX_DEGREE} links`);
  }
  if (neighbours.size === 0)
    throw new InputError('A graph needs an edge list, with a line such as "cpu memory" for each link.');
  return neighbours;
}

/** Puts the nodes on a grid, and moves or swaps them for as long as that shortens the links. */
function place(links: readonly (readonly number[])[]): Point[] {
  const size = Math.ceil(Math.sqrt(links.length)) + 1;
  const cells = range(size * size).map((k): Point => [k % size, Math.floor(k / size)]);
  const length = (node: number): number =>
    (links[node] ?? []).reduce(
      (sum, other) => sum + (cells[node][0] - cells[other][0]) ** 2 + (cells[node][1] - cells[other][1]) ** 2,
      0,
    );
  const swap = (a: number, b: number): void => void ([cells[a], cells[b]] = [cells[b], cells[a]]);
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

/** Terminals are numbered in the order in which they are first named, or by value if all names are numbers. */
export function graph(edges = ''): Topology {
  const neighbours = readEdges(edges);
  const names = [...neighbours.keys()];
  if (names.every((name) => /^\d+$/.test(name))) names.sort((a, b) => Number(a) - Number(b));
  const numbers = new Map(names.map((name, n) => [name, n]));
  const links = names.map((name) =>
    [...neighbours.get(name)!].map((other) => numbers.get(other)!).sort((a, b) => a - b),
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
  return { title: `Graph of ${names.length} nodes`, routers, terminals: names.length, rules };
}
