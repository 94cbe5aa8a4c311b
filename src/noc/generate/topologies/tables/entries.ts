// From paths between routers to each router's table, with the terminals spread over parallel links.
import { cycleThrough, hasCycle, stronglyConnected } from '../../../../graph/components';
import { getOrCreate, mustGet } from '../../../../model/maps';
import type { Terminal } from '../../topology';
import type { Network, Paths, Slopes, Trunk, Ways } from './paths';

/** For each terminal, the arcs by which its packets leave a router. Of several, the port by which one came in picks. */
export type Entries = Map<number, readonly number[]>;

export interface Table {
  readonly free: Entries;
  /** For packets that came in by a down link. */
  readonly down: Entries;
}

/** Deals a trunk's arcs out to the terminals that it serves. If those are fewer, each gets several. */
function deal({ arcs }: Trunk, terminals: readonly number[]): Entries {
  const hands = Math.min(arcs.length, terminals.length);
  return new Map(terminals.map((terminal, k) => [terminal, arcs.filter((_, place) => place % hands === k % hands)]));
}

export function tableOf(router: number, terminals: readonly Terminal[], { ways }: Paths): Table {
  const trunkFor = (terminal: number, phase: keyof Ways): Trunk | undefined =>
    mustGet(ways, terminals[terminal].router)[phase][router];
  const served = new Map<Trunk, number[]>();
  for (const terminal of terminals.keys()) {
    for (const trunk of new Set([trunkFor(terminal, 'free'), trunkFor(terminal, 'down')]))
      if (trunk) getOrCreate(served, trunk, () => []).push(terminal);
  }
  const dealt = new Map([...served].map(([trunk, own]) => [trunk, deal(trunk, own)]));
  const entriesOf = (phase: keyof Ways): Entries =>
    new Map(
      [...terminals.keys()].flatMap((terminal) => {
        const trunk = trunkFor(terminal, phase);
        return trunk ? [[terminal, mustGet(mustGet(dealt, trunk), terminal)] as const] : [];
      }),
    );
  return { free: entriesOf('free'), down: entriesOf('down') };
}

/** The routers round some links that can wait for each other in a circle. */
export function dependencyCycle({ arcs }: Network, slopes: Slopes, tables: readonly Table[]): number[] | undefined {
  const waitsFor = arcs.map(() => new Set<number>());
  for (const [terminal, leaving] of tables.flatMap(({ free, down }) => [...free, ...down])) {
    for (const arc of leaving) {
      const beyond = tables[arcs[arc].to][slopes[arc] === 'down' ? 'down' : 'free'];
      for (const next of beyond.get(terminal) ?? []) waitsFor[arc].add(next);
    }
  }
  const successors = (arc: number): number[] => [...waitsFor[arc]];
  const knot = stronglyConnected(arcs.keys(), successors).find((component) => hasCycle(component, successors));
  return knot && cycleThrough(knot[0], new Set(knot), successors).map((arc) => arcs[arc].from);
}
