// Changes that can be made a whole number of times, and the fewest of them that give a timed graph a rate.
import { slowestCycle, weightsAt, type Rate, type TimedGraph } from '../../graph/ratio';
import { Program, type Term } from './program';

/** What one more slot, or one more buffer, adds to arcs. */
export type UnitAddition = readonly { readonly arc: number; readonly delay: number; readonly tokens: number }[];

export function rateWith(
  { vertices, arcs }: TimedGraph,
  units: readonly UnitAddition[],
  counts: readonly number[],
): Rate {
  const changed = [...arcs];
  units.forEach((unit, k) => {
    for (const { arc, delay, tokens } of unit) {
      const old = changed[arc];
      changed[arc] = { ...old, delay: old.delay + counts[k] * delay, tokens: old.tokens + counts[k] * tokens };
    }
  });
  return slowestCycle({ vertices, arcs: changed }).rate;
}

/** A program whose first variables count the additions of each sort, and the sum of those. */
export function countingProgram(units: number): { program: Program; total: Term[] } {
  const program = new Program();
  return { program, total: Array.from({ length: units }, () => [1, program.integer()]) };
}

/** No cycle is slower than a rate just when each event can be given a phase that all its arcs allow. */
export function requireRate(
  program: Program,
  { vertices, arcs }: TimedGraph,
  units: readonly UnitAddition[],
  rate: Rate,
): void {
  const phases = Array.from({ length: vertices }, () => program.real());
  const rows = arcs.map(({ from, to }): Term[] => [
    [1, phases[to]],
    [-1, phases[from]],
  ]);
  units.forEach((unit, k) => weightsAt(unit, rate).forEach((weight, j) => rows[unit[j].arc].push([-weight, k])));
  weightsAt(arcs, rate).forEach((weight, arc) => program.require(rows[arc], weight));
}

export function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}
