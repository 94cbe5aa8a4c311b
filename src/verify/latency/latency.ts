// Worst-case waits: a bound from the rules for every channel, and the exact value where the states can be explored.
import type { Budget } from '../../analysis/budget';
import { writerOf } from '../../compile/channelEnds';
import { partsOf } from '../../analysis/kinds';
import { channelPath, lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { isHidden } from '../../compile/channelEnds';
import { mustGet } from '../../model/maps';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { STALL } from '../../sim/channelState';
import { classesOf, type Classes } from '../classes/classes';
import type { StateGraph } from '../exploration/graph';
import { Replayer, scenarioOfSteps, startExploring, tooManyChoices, type Run } from '../exploration/runs';
import { waitsOn } from '../exploration/searches';
import { invariantsOf } from '../invariants/invariants';
import type { Solver } from '../solver/formula';
import { rootOf, type Bound } from './bound';
import { finite, routesOf, type Route } from './routes';
import { waitBounds } from './rules';

/** Each channel then takes a pass over all of them. */
const MAX_STEPS = 2 ** 23;

/** One use of a rule. */
export interface BoundStep {
  readonly cycles: number | null;
  readonly text: string;
  /** The steps that it builds on, by index. */
  readonly uses: readonly number[];
  readonly lit: Lit;
}

/** In stalled cycles in a row. */
export interface ChannelLatency {
  /** It leads from a machine into its queue. It keeps its place in the list, but nobody drew it, so it is not shown. */
  readonly hidden?: boolean;
  readonly path: string;
  readonly bound: number | null;
  /** The last step of the bound's derivation, by index. */
  readonly step?: number;
  /** Why there is no bound. */
  readonly why?: string;
  /** Null if it is not known, or if the wait is `unbounded`. */
  readonly exact: number | null;
  /** Whether exploration has shown that no bound exists. */
  readonly unbounded: boolean;
  /** A run whose longest wait starts in its `cycle`. */
  readonly worst?: Run;
  readonly lit: Lit;
}

export interface LatencyResult {
  readonly channels: readonly ChannelLatency[];
  readonly steps: readonly BoundStep[];
  readonly routes: readonly Route[];
  /** The sources whose routes were left out, because there are too many. */
  readonly sourcesOmitted: number;
  /** Where the exact values come from, or why there are none. */
  readonly exactness: string;
}

type Exact = Pick<ChannelLatency, 'worst'> & { readonly longest: number };

export function analyseLatency(design: TypedDesign, solver: Solver, budget: Budget): LatencyResult {
  const { network } = design;
  budget.begin('Deriving invariants');
  const classes = classesOf(design);
  const known = partsOf(network);
  const boundOf = known.parts && waitBounds(design, known.parts, classes, invariantsOf(design, classes), solver);
  budget.begin('Applying the rules');
  const bounds = boundOf ? network.channels.map((_, channel) => boundOf(channel)) : [];
  const roots = new Map<Bound, Bound>();
  const why = (channel: number): string => (known.parts ? rootOf(bounds[channel], roots).text : `${known.foreign}.`);

  budget.begin('Exploring states');
  const { exact, exactness } = explore(design, classes, budget);
  const { steps, indices } = tabulate(design, bounds);
  const channels = network.channels.map((_, channel): ChannelLatency => {
    const bound = finite(bounds[channel]?.cycles);
    return {
      path: channelPath(network, channel),
      bound,
      step: indices.get(bounds[channel]),
      why: bound === null ? why(channel) : undefined,
      exact: finite(exact[channel]?.longest),
      unbounded: exact[channel]?.longest === Infinity,
      worst: exact[channel]?.worst,
      lit: lit(network, [channel]),
      ...(isHidden(network, channel) && { hidden: true }),
    };
  });

  budget.begin('Adding up routes');
  const cycles = bounds.map((bound) => bound.cycles);
  const best = exact.length > 0 ? cycles.map((bound, channel) => exact[channel]?.longest ?? bound) : undefined;
  const { routes, omitted } = known.parts
    ? routesOf(design, known.parts, classes, { bounds: cycles, exact: best, why })
    : { routes: [], omitted: 0 };
  return { channels, steps, routes, sourcesOmitted: omitted, exactness };
}

function explore(design: TypedDesign, classes: Classes, budget: Budget): { exact: Exact[]; exactness: string } {
  const graph = tooManyChoices(design) ?? startExploring(design, classes);
  const none = (reason: string): ReturnType<typeof explore> => ({ exact: [], exactness: `No exact waits: ${reason}.` });
  if (typeof graph === 'string') return none(graph);
  // The first states have the most choices, so it gives up only at an estimate of three times the limit.
  for (let steps = MAX_STEPS / 32; steps <= MAX_STEPS && graph.expectedSteps < 3 * MAX_STEPS; steps *= 2)
    graph.grow(steps, budget);
  const states = plural(graph.states.size, 'state');
  if (!graph.complete)
    return none(graph.obstacle ?? (budget.expired ? `time ran out at ${states}` : `there are more than ${states}`));

  budget.begin('Finding the longest waits');
  const replayer = new Replayer(design);
  const exact: Exact[] = [];
  const { length } = design.network.channels;
  while (exact.length < length && budget.proceed(() => `${exact.length} of ${plural(length, 'channel')}`))
    exact.push(exactWait(graph, replayer, exact.length));
  const cut = exact.length < length ? ` Time ran out after ${plural(exact.length, 'channel')}.` : '';
  const unit = timeUnit(design.network) === 'tick' ? ' They count ticks.' : '';
  return { exact, exactness: `The exact waits are from all ${states}.${unit}${cut}` };
}

function exactWait(graph: StateGraph, replayer: Replayer, channel: number): Exact {
  const { longest, runOf } = waitsOn(graph, channel);
  if (longest === 0 || longest === Infinity) return { longest };
  const steps = runOf(longest);
  const scenario = scenarioOfSteps(graph, steps);
  const cycle = steps.length - longest;
  const simulation = replayer.at(scenario, cycle);
  for (let k = 0; k < longest; k++) {
    if (simulation.state(channel) !== STALL) throw new Error('A longest wait did not replay on the engine.');
    simulation.run(1);
  }
  return { longest, worst: { scenario, cycle, channel: channelPath(graph.stepper.design.network, channel) } };
}

/** Bounds share their parts, so those are listed once. */
function tabulate(
  { network }: TypedDesign,
  bounds: readonly Bound[],
): { steps: BoundStep[]; indices: Map<Bound, number> } {
  const all = new Set(bounds);
  for (const { uses } of all) for (const used of uses) all.add(used);
  const indices = new Map([...all].map((bound, index) => [bound, index]));
  const steps = [...all].map(({ cycles, text, uses, channel, node, because = [] }) => ({
    cycles: finite(cycles),
    text,
    uses: uses.map((used) => mustGet(indices, used)),
    lit: lit(network, [channel], [node, ...because.map((other) => writerOf(network, other))]),
  }));
  return { steps, indices };
}

/** A channel's derivation as a list, each step once, from the channel outwards. */
export function derivationOf({ steps }: LatencyResult, { step }: ChannelLatency): BoundStep[] {
  const reached = new Set(step === undefined ? [] : [step]);
  for (const index of reached) for (const used of steps[index].uses) reached.add(used);
  return [...reached].map((index) => steps[index]);
}
