// Worst-case waits: a bound from the rules for every channel, and the exact value where the states can be explored.
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { STALL } from '../../sim/channelState';
import { classesOf, type Classes } from '../classes/classes';
import type { Effort } from '../effort';
import type { StateGraph } from '../exploration/graph';
import { Replayer, scenarioOfSteps, startExploring, tooManyChoices, type Run } from '../exploration/runs';
import { waitsOn } from '../exploration/searches';
import { invariantsOf } from '../invariants/invariants';
import { partsOf } from '../kinds';
import type { Solver } from '../solver/formula';
import { channelPath, lit, type Lit, type Subject } from '../subject';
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

export function analyseLatency(subject: Subject, solver: Solver, effort: Effort): LatencyResult {
  const { network } = subject;
  effort.begin('Deriving invariants');
  const classes = classesOf(subject);
  const known = partsOf(network);
  const boundOf = known.parts && waitBounds(subject, known.parts, classes, invariantsOf(subject, classes), solver);
  effort.begin('Applying the rules');
  const bounds = boundOf ? network.channels.map((_, channel) => boundOf(channel)) : [];
  const roots = new Map<Bound, Bound>();
  const why = (channel: number): string => (known.parts ? rootOf(bounds[channel], roots).text : `${known.foreign}.`);

  effort.begin('Exploring states');
  const { exact, exactness } = explore(subject, classes, effort);
  const { steps, indices } = tabulate(subject, bounds);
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
    };
  });

  effort.begin('Adding up routes');
  const cycles = bounds.map((bound) => bound.cycles);
  const best = exact.length > 0 ? cycles.map((bound, channel) => exact[channel]?.longest ?? bound) : undefined;
  const { routes, omitted } = known.parts
    ? routesOf(subject, known.parts, classes, { bounds: cycles, exact: best, why })
    : { routes: [], omitted: 0 };
  return { channels, steps, routes, sourcesOmitted: omitted, exactness };
}

function explore(subject: Subject, classes: Classes, effort: Effort): { exact: Exact[]; exactness: string } {
  const graph = tooManyChoices(subject) ?? startExploring(subject, classes);
  const none = (reason: string): ReturnType<typeof explore> => ({ exact: [], exactness: `No exact waits: ${reason}.` });
  if (typeof graph === 'string') return none(graph);
  // The first states have the most choices, so the outlook is given some room before it counts as hopeless.
  for (let steps = MAX_STEPS / 32; steps <= MAX_STEPS && graph.outlook < 3 * MAX_STEPS; steps *= 2)
    graph.grow(steps, effort);
  const states = plural(graph.states.size, 'state');
  if (!graph.complete)
    return none(graph.obstacle ?? (effort.expired ? `time ran out at ${states}` : `there are more than ${states}`));

  effort.begin('Finding the longest waits');
  const replayer = new Replayer(subject);
  const exact: Exact[] = [];
  const { length } = subject.network.channels;
  while (exact.length < length && effort.proceed(() => `${exact.length} of ${plural(length, 'channel')}`))
    exact.push(exactWait(graph, replayer, exact.length));
  const cut = exact.length < length ? ` Time ran out after ${plural(exact.length, 'channel')}.` : '';
  const unit = timeUnit(subject.network) === 'tick' ? ' They count ticks.' : '';
  return { exact, exactness: `The exact waits are from all ${states}.${unit}${cut}` };
}

function exactWait(graph: StateGraph, replayer: Replayer, channel: number): Exact {
  const { longest, runOf } = waitsOn(graph, channel);
  if (longest === 0 || longest === Infinity) return { longest };
  const steps = runOf(longest);
  const [scenario, cycle] = [scenarioOfSteps(graph, steps), steps.length - longest];
  const simulation = replayer.at(scenario, cycle);
  for (let k = 0; k < longest; k++, simulation.run(1))
    if (simulation.state(channel) !== STALL) throw new Error('A longest wait did not replay on the engine.');
  return { longest, worst: { scenario, cycle, channel: channelPath(graph.stepper.subject.network, channel) } };
}

/** Bounds share their parts, so those are listed once. */
function tabulate({ network }: Subject, bounds: readonly Bound[]): { steps: BoundStep[]; indices: Map<Bound, number> } {
  const all = new Set(bounds);
  for (const { uses } of all) for (const used of uses) all.add(used);
  const indices = new Map([...all].map((bound, index) => [bound, index]));
  const steps = [...all].map(({ cycles, text, uses, channel, node, because = [] }) => ({
    cycles: finite(cycles),
    text,
    uses: uses.map((used) => indices.get(used)!),
    lit: lit(network, [channel], [node, ...because.map((other) => network.channels[other].from!)]),
  }));
  return { steps, indices };
}

/** A channel's derivation as a list, each step once, from the channel outwards. */
export function derivationOf({ steps }: LatencyResult, { step }: ChannelLatency): BoundStep[] {
  const reached = new Set(step === undefined ? [] : [step]);
  for (const index of reached) for (const used of steps[index].uses) reached.add(used);
  return [...reached].map((index) => steps[index]);
}
