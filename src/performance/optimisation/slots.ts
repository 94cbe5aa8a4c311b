// The fewest tokens to add to some arcs of a timed graph, so that no cycle is slower than a rate.
import type { Budget } from '../../analysis/budget';
import { gainingCycles, isSlower, weightsAt, type Rate, type TimedGraph } from '../../graph/ratio';
import { plural } from '../../model/names';
import { countingProgram, rateWith, requireRate, sum } from './additions';
import { doubtAbout, type Optimiser, type Term } from './program';

/** A cycle that is short of tokens, and the places on it where they can be added. */
interface Shortfall {
  readonly places: readonly number[];
  readonly deficit: number;
}

export interface Slots {
  /** For each candidate arc. */
  readonly counts: readonly number[];
  /** No solution has fewer. */
  readonly atLeast: number;
  /** Why the integer program did not settle it, if it was tried. */
  readonly doubt?: string;
}

const HEURISTIC_ROUNDS = 12;
/** Beyond these sizes the integer programs take longer to set up than anyone would wait for a better answer. */
const MAX_EXACT_ARCS = 40_000;
const MAX_COVER_TERMS = 200_000;

/** Without an optimiser it gives the heuristic's answer. The graph must reach the rate with enough tokens on the candidates. */
export function fewestSlots(
  graph: TimedGraph,
  candidates: readonly number[],
  rate: Rate,
  budget: Budget,
  optimise?: Optimiser,
): Slots {
  const search = new Search(graph, candidates, rate);
  let best = search.complete(candidates.map(() => 0));
  const consider = (counts: readonly number[]): boolean => {
    const whole = search.complete(counts);
    if (sum(whole) < sum(best)) best = whole;
    return sum(whole) === sum(counts);
  };
  if (sum(best) === 0) return { counts: best, atLeast: 0 };

  // The cycles are too many to list, so the heuristic works on those met so far, and meets more when it is checked.
  for (let round = 0; round < HEURISTIC_ROUNDS && budget.proceed(() => plural(sum(best), 'slot')); round++) {
    consider(search.trim(best));
    if (consider(search.trim(search.largestDeficits()))) break;
  }
  let atLeast = search.disjointDeficits();
  const units = candidates.map((arc) => [{ arc, delay: 0, tokens: 1 }]);
  let doubt: string | undefined;
  // Covering the known cycles is quick, and often enough. The phases stand for all the others.
  for (const withPhases of [false, true]) {
    const fits =
      sum(search.known.map(({ places }) => places.length)) <= MAX_COVER_TERMS &&
      (!withPhases || graph.arcs.length <= MAX_EXACT_ARCS);
    if (!optimise || atLeast === sum(best) || !fits) break;
    const { program, total } = countingProgram(candidates.length);
    for (const { places, deficit } of search.known)
      program.require(
        places.map((place): Term => [1, place]),
        deficit,
      );
    if (withPhases) requireRate(program, graph, units, rate);
    const answer = optimise(program, total, budget);
    const { status, values } = answer;
    if (status !== 'optimal') doubt = doubtAbout(answer);
    const counts = values?.slice(0, candidates.length);
    if (counts) consider(counts);
    if (counts && status === 'optimal') atLeast = Math.max(atLeast, sum(counts));
  }
  if (isSlower(rateWith(graph, units, best), rate)) throw new Error('The sizes do not reach their rate.');
  return { counts: best, atLeast: Math.min(atLeast, sum(best)), doubt };
}

class Search {
  readonly known: Shortfall[] = [];
  /** For each place, the known cycles through it. */
  private readonly through: number[][];
  private readonly placeOf: ReadonlyMap<number, number>;
  private readonly weights: Float64Array;

  constructor(
    private readonly graph: TimedGraph,
    private readonly candidates: readonly number[],
    private readonly rate: Rate,
  ) {
    this.through = candidates.map(() => []);
    this.placeOf = new Map(candidates.map((arc, place) => [arc, place]));
    this.weights = weightsAt(graph.arcs, rate);
  }

  /** Adds to some counts until they are a solution, and notes each cycle that fell short. */
  complete(start: readonly number[]): number[] {
    const counts = [...start];
    const weights = this.weights.slice();
    const { cycles: worth } = this.rate;
    counts.forEach((count, place) => (weights[this.candidates[place]] -= count * worth));
    for (const cycle of gainingCycles(this.graph, weights)) {
      const deficitIn = (own: Float64Array): number => Math.ceil(sum(cycle.map((arc) => own[arc])) / worth);
      const places = cycle.flatMap((arc) => this.placeOf.get(arc) ?? []);
      for (const place of places) this.through[place].push(this.known.length);
      this.known.push({ places, deficit: deficitIn(this.weights) });
      const busiest = places.reduce((a, b) => (this.through[b].length > this.through[a].length ? b : a));
      const lacking = deficitIn(weights);
      counts[busiest] += lacking;
      weights[this.candidates[busiest]] -= lacking * worth;
    }
    return counts;
  }

  largestDeficits(): number[] {
    return this.through.map((cycles) => cycles.reduce((most, cycle) => Math.max(most, this.known[cycle].deficit), 0));
  }

  /** The sweep of Collins and Carloni: takes one from each place in turn, and freezes a place that a cycle needs. */
  trim(start: readonly number[]): number[] {
    const counts = [...start];
    const spare = this.known.map(({ places, deficit }) => sum(places.map((place) => counts[place])) - deficit);
    let open = [...counts.keys()].sort((a, b) => this.through[a].length - this.through[b].length);
    while (open.length > 0) {
      open = open.filter((place) => {
        if (counts[place] === 0 || this.through[place].some((cycle) => spare[cycle] <= 0)) return false;
        for (const cycle of this.through[place]) spare[cycle]--;
        counts[place]--;
        return counts[place] > 0;
      });
    }
    return counts;
  }

  /** Cycles that share no place each need their own slots. */
  disjointDeficits(): number {
    const used = new Set<number>();
    let total = 0;
    for (const { places, deficit } of this.known.toSorted(
      (a, b) => b.deficit / b.places.length - a.deficit / a.places.length,
    )) {
      if (places.some((place) => used.has(place))) continue;
      for (const place of places) used.add(place);
      total += deficit;
    }
    return total;
  }
}
