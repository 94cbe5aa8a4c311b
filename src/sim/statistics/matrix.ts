// Traffic from each source to each destination, of a run or of a point of a sweep.
import type { Design } from '../../compile/compile';
import { isDrawnEnd } from '../../compile/network';
import type { TimeUnit } from '../../model/time';
import type { RangeStatistics } from './tally';

/** The packets that one sink has taken from one source. Both go by path. */
export interface Flow {
  readonly source: string;
  readonly sink: string;
  readonly packets: number;
  /** In packets per cycle, or per tick. */
  readonly rate: number;
  /** The mean and the longest. Both are null if some of the packets could not be timed. */
  readonly latency: number | null;
  readonly max: number | null;
}

export interface Matrix {
  readonly unit: TimeUnit;
  /** What the flows are of, where that could be mistaken. */
  readonly subject?: string;
  /** The names of the rows and of the columns. */
  readonly sources: readonly string[];
  readonly destinations: readonly string[];
  readonly cells: readonly { readonly row: number; readonly column: number; readonly flow: Flow }[];
}

function flowsOf({ latency, from, to }: RangeStatistics): Flow[] {
  return latency.pairs.map(({ source, sink, packets, mean, max }) => ({
    source,
    sink,
    packets,
    rate: packets / (to - from),
    latency: mean,
    max,
  }));
}

export function matrixOfRun(statistics: RangeStatistics): Matrix {
  return matrixOf(flowsOf(statistics), statistics.unit, statistics.terminals);
}

function outermost(path: string): string {
  return path.split('.')[0];
}

/** The terminals of a generated network, in the order of their numbers. Those of other models have no numbers. */
export function terminalOrder({ model, network }: Design): { terminals?: readonly string[] } {
  if (!model.generator) return {};
  const ends = network.nodes.filter((node) => isDrawnEnd(node, 'sink'));
  return { terminals: [...new Set(ends.map(({ path }) => outermost(path)))] };
}

/** By path: the instance around it, if that tells them all apart, so that `r0.src` and `r0.snk` are both `r0`. */
function terminalNames(paths: readonly string[]): Map<string, string> {
  const distinct = [...new Set(paths)];
  const instances = distinct.map((path) => path.slice(0, Math.max(0, path.lastIndexOf('.'))));
  const tellApart = !instances.includes('') && new Set(instances).size === distinct.length;
  return new Map(distinct.map((path, k) => [path, tellApart ? instances[k] : path]));
}

/** Terminals that both send and receive have the same place on both axes. What is not in `order` goes by name. */
export function matrixOf(flows: readonly Flow[], unit: TimeUnit, order: readonly string[] = []): Matrix {
  const senders = terminalNames(flows.map(({ source }) => source));
  const receivers = terminalNames(flows.map(({ sink }) => sink));
  const all = new Set([...senders.values(), ...receivers.values()]);
  const isSquare = all.size < senders.size + receivers.size;
  const { compare } = new Intl.Collator('en', { numeric: true });
  const numbers = new Map(order.map((name, k) => [name, k]));
  const numberOf = (name: string): number => numbers.get(outermost(name)) ?? order.length;
  const axis = (names: Map<string, string>): [string[], (path: string) => number] => {
    const sorted = [...(isSquare ? all : names.values())].sort((a, b) => numberOf(a) - numberOf(b) || compare(a, b));
    const places = new Map<string | undefined, number>(sorted.map((name, k) => [name, k]));
    return [sorted, (path) => places.get(names.get(path)) ?? 0];
  };
  const [sources, rowOf] = axis(senders);
  const [destinations, columnOf] = axis(receivers);
  const cells = flows.map((flow) => ({ row: rowOf(flow.source), column: columnOf(flow.sink), flow }));
  return { unit, sources, destinations, cells: cells.sort((a, b) => a.row - b.row || a.column - b.column) };
}

/** One figure, row by row. It is null where nothing was delivered. */
export function gridOf({ sources, destinations, cells }: Matrix, figure: 'latency' | 'rate'): (number | null)[][] {
  const grid = sources.map(() => Array<number | null>(destinations.length).fill(null));
  for (const { row, column, flow } of cells) grid[row][column] = flow[figure];
  return grid;
}
