// The steady rate of a channel, by the most exact method that applies.
import type { Budget } from '../analysis/budget';
import { writerOf, readerOf } from '../compile/channelEnds';
import { channelPath, lit, type Lit } from '../analysis/typedDesign';
import type { Design } from '../compile/compile';
import { oneChannelNamed } from '../compile/copies';
import { isDrawnEnd, type Network } from '../compile/network';
import { isAutomaticName } from '../drawing/sheet';
import { fraction, slowestCycle, type Rate } from '../graph/ratio';
import { InputError } from '../model/errors';
import { grouped, plural } from '../model/names';
import { timeUnit, type TimeUnit } from '../model/time';
import { terminalsOf } from '../noc/terminals';
import {
  hasUnsteadyEnds,
  islandsOf,
  obstacleIn,
  timingOf,
  withoutBackPressure,
  channelOfArc,
  type Timing,
  type TimingArc,
} from './markedGraph/timing';
import { findPeriod, measure, type RunOptions } from './running';

/** A node on the critical loop that costs time or holds tokens. */
export interface Step {
  readonly path: string;
  /** Whether the loop runs against the packets here, so that its tokens are free slots. */
  readonly backwards: boolean;
  readonly tokens: number;
  readonly cycles: number;
}

export interface Loop {
  readonly rate: Rate;
  /** The channels and nodes on it, in order. It is empty at the full rate, which nothing limits. */
  readonly paths: readonly string[];
  readonly steps: readonly Step[];
  readonly lit: Lit;
}

export interface Throughput {
  readonly channel: string;
  readonly method: 'marked graph' | 'periodic state' | 'simulation';
  readonly rate: Rate;
  /** The 95% confidence interval of a simulated rate. */
  readonly interval?: readonly [number, number];
  /** Of a marked graph, with its sources and sinks always willing. */
  readonly critical?: Loop;
  /** The same with queues that never fill. */
  readonly ideal?: Loop;
  readonly text: string;
}

/** The sinks that traffic reaches, as opposed to those that only take credits or the tokens of a counter. */
function trafficSinks(network: Network): Set<number> {
  try {
    return new Set(terminalsOf(network).sinks);
  } catch (error) {
    if (error instanceof InputError) return new Set();
    throw error;
  }
}

/**
 * The named channel, or else the first sink's input, or else the first channel. The sinks of the top module come
 * first, and then those that traffic reaches.
 */
export function chosenChannel(network: Network, path?: string): number {
  if (path !== undefined) return oneChannelNamed(network, path);
  if (network.channels.length === 0) throw new InputError('The model has no channel.');
  const { nodes } = network;
  const sinks = [...nodes.keys()].filter((node) => isDrawnEnd(nodes[node], 'sink'));
  if (sinks.length === 0) return 0;
  const outermost = sinks.find((node) => nodes[node].place.instance === '');
  if (outermost !== undefined) return nodes[outermost].inputs[0];
  const reached = trafficSinks(network);
  return nodes[sinks.find((node) => reached.has(node)) ?? sinks[0]].inputs[0];
}

export function islandAround(network: Network, channel: number): number[] {
  const driver = writerOf(network, channel);
  const island = islandsOf(network).find((nodes) => nodes.includes(driver));
  if (!island) throw new Error('Internal error: a node is on no island.');
  return island;
}

export function analyseThroughput(
  design: Design,
  budget: Budget,
  options: RunOptions & { channel?: string } = {},
): Throughput {
  const { network } = design;
  const unit = timeUnit(network);
  const index = chosenChannel(network, options.channel);
  const channel = options.channel ?? channelPath(network, index);
  const subject = options.channel ?? describeDefault(network, index);
  const island = islandAround(network, index);
  const obstacle = obstacleIn(network, island);
  const timing = obstacle ? undefined : timingOf(network, island);
  const loops = timing && { critical: loopOf(network, timing), ideal: loopOf(network, withoutBackPressure(timing)) };

  if (loops && (loops.critical.rate.tokens === 0 || !hasUnsteadyEnds(network, island))) {
    const { rate } = loops.critical;
    const what = rate.tokens === 0 ? 'comes to a stop for good' : `carries ${inWords(rate, unit)}`;
    const text = `${subject} ${what}. That is exact, from the marked graph. With unbounded queues the rate is ${fraction(loops.ideal.rate)}.`;
    return { channel, method: 'marked graph', rate, ...loops, text };
  }
  const why = loops
    ? `With sources and sinks that are always willing it would be ${fraction(loops.critical.rate)}.`
    : `The model is no marked graph: ${obstacle}.`;
  const period = findPeriod(design, index, budget);
  if (period) {
    const text = `${subject} carries ${inWords(period.rate, unit)}. That is exact: the state repeats with a period of ${grouped(period.length)}. ${why}`;
    return { channel, method: 'periodic state', rate: period.rate, ...loops, text };
  }
  const { rate, interval, cycles, stopped } = measure(design, index, budget, options);
  const [mean, low, high] = [rate.tokens / rate.cycles, ...interval].map((value) => value.toFixed(4));
  const text =
    `${subject} carries about ${mean} packets a ${unit}, from a simulation of ${plural(cycles, unit)} (95% interval ${low} to ${high}). ` +
    `${stopped ? 'Nothing passed towards the end of the run, so it may have deadlocked. ' : ''}${why}`;
  return { channel, method: 'simulation', rate, interval, ...loops, text };
}

/** The drawing does not show an automatic name, so the sink is what tells the user which channel was picked. */
function describeDefault(network: Network, channel: number): string {
  const path = channelPath(network, channel);
  const reader = network.nodes[readerOf(network, channel)];
  const isHidden = isAutomaticName(path.slice(path.lastIndexOf('.') + 1));
  return isHidden && isDrawnEnd(reader, 'sink') ? `${path}, which enters the sink ${reader.path},` : path;
}

function inWords({ tokens, cycles }: Rate, unit: TimeUnit): string {
  if (tokens === 0) return 'nothing in the long run';
  return cycles === 1 ? `a packet in every ${unit}` : `${plural(tokens, 'packet')} in ${plural(cycles, unit)}`;
}

function loopOf(network: Network, timing: Timing): Loop {
  const { rate, cycle } = slowestCycle(timing);
  const arcs = cycle.map((arc) => timing.arcs[arc]);
  const pathOf = (arc: TimingArc): string =>
    arc.node === undefined ? channelPath(network, channelOfArc(arc)) : network.nodes[arc.node].path;
  // An event belongs to the channel of the arcs that leave it, if to any.
  const owners = new Map(timing.arcs.flatMap(({ from, channel }) => (channel === undefined ? [] : [[from, channel]])));
  const channels = arcs.map(({ from }) => owners.get(from));
  const paths = arcs.flatMap((arc, k) => [
    ...(channels[k] === undefined ? [] : [channelPath(network, channels[k])]),
    pathOf(arc),
  ]);
  const steps = arcs
    .filter(({ delay, tokens }) => delay > 0 || tokens > 0)
    .map((arc) => ({
      path: pathOf(arc),
      backwards: arc.role === 'slots' || arc.role === 'stage',
      tokens: arc.tokens,
      cycles: arc.delay,
    }));
  const litChannels = channels.filter((channel) => channel !== undefined);
  const litNodes = arcs.flatMap(({ node }) => node ?? []);
  return { rate, paths: [...new Set(paths)], steps, lit: lit(network, litChannels, litNodes) };
}
