// Questions about the runs in a state graph. What they find is a real run even if the graph is not complete.
import { isOffered, isReady, STALL, TRANSFER } from '../../sim/channelState';
import { componentsOf } from './components';
import { rulesOutDead } from './deadChannels';
import type { StateGraph } from './graph';

/** Steps from reset, and then steps that lead back to the same state. */
export interface Lasso {
  readonly stem: readonly number[];
  readonly loop: readonly number[];
}

/**
 * A run, fair to every fair node, on which the channel ends up offering a packet and never transferring again.
 * With `steady`, the offer is never taken back either.
 */
export function findDeadLoop(graph: StateGraph, channel: number, steady = false): Lasso | undefined {
  const fair = graph.stepper.choosers.filter((chooser) => chooser.fair);
  // The loop must meet each goal: bit 0 for a stall, and a bit for each fair node's being willing.
  const stalls = graph.marks(channel, (state) => state === STALL);
  if (!stalls.includes(1)) return undefined;
  const goals = new Int32Array(stalls);
  fair.forEach((chooser, k) => {
    const willing = graph.marks(chooser.channel, chooser.side === 'source' ? isOffered : isReady);
    for (let label = 0; label < goals.length; label++) goals[label] |= willing[label] << (k + 1);
  });
  const allowed = graph.marks(channel, (state) => !rulesOutDead(state, steady));
  const { component } = componentsOf(graph, allowed);
  const first = graph.firstStep.items;
  const targets = graph.targets.items;
  const labels = graph.stepLabels.items;
  const stays = (state: number, step: number): boolean =>
    allowed[labels[step]] === 1 && targets[step] < component.length && component[targets[step]] === component[state];
  const met = new Int32Array(component.length);
  for (let state = 0; state < component.length; state++) {
    for (let step = first[state]; step < first[state + 1]; step++)
      if (stays(state, step)) met[component[state]] |= goals[labels[step]];
  }
  const all = 2 ** (fair.length + 1) - 1;
  const start = component.findIndex((own) => met[own] === all);
  if (start < 0) return undefined;

  let loop: number[] = [];
  let at = start;
  let missing = all;
  while (missing !== 0 || at !== start) {
    const ends = (step: number): boolean =>
      missing === 0 ? targets[step] === start : (goals[labels[step]] & missing) !== 0;
    const leg = shortestWay(graph, at, stays, ends);
    for (const step of leg) missing &= ~goals[labels[step]];
    at = targets[leg[leg.length - 1]];
    loop = loop.concat(leg);
  }
  return { stem: graph.wayTo(start), loop };
}

/** There must be one. */
function shortestWay(
  graph: StateGraph,
  from: number,
  usable: (state: number, step: number) => boolean,
  ends: (step: number) => boolean,
): number[] {
  const first = graph.firstStep.items;
  const targets = graph.targets.items;
  const arrivals = new Int32Array(graph.expanded).fill(-1);
  const queue = [from];
  for (const state of queue) {
    for (let step = first[state]; step < first[state + 1]; step++) {
      if (!usable(state, step)) continue;
      if (ends(step)) {
        const way = [step];
        for (let at = state; at !== from; at = graph.sourceOf(arrivals[at])) way.push(arrivals[at]);
        return way.reverse();
      }
      if (arrivals[targets[step]] >= 0 || targets[step] === from) continue;
      arrivals[targets[step]] = step;
      queue.push(targets[step]);
    }
  }
  throw new Error('A component of the state graph is not connected.');
}

export interface Waits {
  /** The most stalls in a row, or infinity. */
  readonly longest: number;
  /** Steps from reset that end with so many stalls, up to `longest`. */
  runOf(stalls: number): number[];
}

export function waitsOn(graph: StateGraph, channel: number): Waits {
  const stalls = graph.marks(channel, (state) => state === STALL);
  if (!stalls.includes(1)) return { longest: 0, runOf: () => [] };
  const { component, order } = componentsOf(graph, stalls);
  const first = graph.firstStep.items;
  const targets = graph.targets.items;
  const labels = graph.stepLabels.items;
  const ahead = new Float64Array(graph.states.size);
  const choices = new Int32Array(graph.expanded);
  let longest = 0;
  for (const state of order) {
    for (let step = first[state]; step < first[state + 1]; step++) {
      if (stalls[labels[step]] === 0) continue;
      const length = component[targets[step]] === component[state] ? Infinity : ahead[targets[step]] + 1;
      if (length <= ahead[state]) continue;
      ahead[state] = length;
      choices[state] = step;
    }
    longest = Math.max(longest, ahead[state]);
  }
  const runOf = (count: number): number[] => {
    let state = ahead.findIndex((length) => length >= count);
    const steps = graph.wayTo(state);
    for (let left = count; left > 0; left--) {
      steps.push(choices[state]);
      state = targets[choices[state]];
    }
    return steps;
  };
  return { longest, runOf };
}

/** The steps of a shortest run whose last cycle has an entry of its label set. */
export function findEntry(graph: StateGraph, entry: number): number[] | undefined {
  const wanted = graph.marks(entry, (value) => value !== 0);
  const known = graph.stepLabels.items.subarray(0, graph.firstStep.items[graph.expanded]);
  const step = known.findIndex((label) => wanted[label] === 1);
  return step < 0 ? undefined : [...graph.wayTo(graph.sourceOf(step)), step];
}

export function everTransfers(graph: StateGraph, channel: number): boolean {
  return graph.marks(channel, (state) => state === TRANSFER).includes(1);
}
