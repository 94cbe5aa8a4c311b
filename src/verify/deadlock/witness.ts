// Replays a suspected deadlock on the engine. Only what the replay shows is reported.
import { writerOf } from '../../compile/channelEnds';
import { channelPath, listed, lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { explainLoop } from '../../debug/why/loop';
import { grouped, plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { bufferOf } from '../../netlist/cell';
import { Evaluation } from '../../netlist/evaluation';
import { FALSE } from '../../netlist/logic';
import { STALL, TRANSFER } from '../../sim/channelState';
import type { Simulation } from '../../sim/simulation';
import { Codec } from '../exploration/codec';
import { deadOn, type Ever, type TargetChannels } from '../exploration/deadChannels';
import { scenarioOf, type Replayer, type Run } from '../exploration/runs';
import type { Stepper } from '../exploration/stepper';
import type { MoveLasso } from './guidedSimulation';

/** After its last forcing a scenario goes back to chance, so the loop is repeated for long enough to be seen. */
const LEAST_CYCLES_SHOWN = 32;

/** Its `cycle` is the first stuck one: the dead channels wait from there on, and only the loop's traffic moves. */
export interface Witness extends Run {
  readonly channel: string;
  /** From `loopStart` on, the run can repeat every `period` cycles for ever. The scenario does so until `until`. */
  readonly loopStart: number;
  readonly period: number;
  readonly until: number;
  /** The watched channels that are dead on it. */
  readonly dead: readonly string[];
  readonly text: string;
  /** Why `channel` waits for ever, and a cycle in which that can be seen. */
  readonly why: string;
  readonly whyCycle: number;
  /** The ring of waits, or the chain to the root if there is no ring. */
  readonly ring: Lit;
  /** Every channel that is dead on the run, and the queues that they come from. */
  readonly lit: Lit;
  /** The buffers whose packets wait for ever, and those that stay empty for ever, from the nearest to `channel` on. */
  readonly blocked: readonly string[];
  readonly idle: readonly string[];
  /** The synchronisers whose handshake has failed. */
  readonly stuck: readonly string[];
}

/** By channel: the states that it has in the course of the loop. */
type Seen = readonly ReadonlySet<number>[];

/** Throws unless the engine comes round the loop, fairly, with one of the targets dead. */
export function witnessOf(stepper: Stepper, replayer: Replayer, lasso: MoveLasso, targets: TargetChannels): Witness {
  const { design, choosers } = stepper;
  const { network, netlist } = design;
  const loopStart = lasso.stem.length;
  const period = lasso.loop.length;
  const laps = Array.from({ length: Math.max(2, Math.ceil(LEAST_CYCLES_SHOWN / period)) }, () => lasso.loop);
  const scenario = scenarioOf(stepper, [...lasso.stem, ...laps.flat()]);

  const seen = goRound(stepper, replayer.at(scenario, loopStart), period);
  const ever: Ever = (channel, test) => [...seen[channel]].some(test);
  const dead = deadOn(ever, targets, choosers);
  if (dead.length === 0) throw new Error('A deadlock did not replay on the engine.');
  const everyDead = deadOn(ever, { ...targets, channels: [...seen.keys()] }, choosers);
  const holders = everyDead
    .map((channel) => writerOf(network, channel))
    .filter((node) => bufferOf(netlist.cells[node]));

  const cycle = firstStuckCycle(replayer.at(scenario, 0), loopStart, seen, dead);
  const cause = explainLoop(replayer.at(scenario, cycle), dead[0], { start: loopStart, period, seen });
  const shown = (cause.ring.length > 0 ? cause.ring : cause.chain).map((k) => cause.links[k]);
  const paths = dead.map((channel) => channelPath(network, channel));
  const nearestFirst = cause.links.map(({ node }) => node);
  return {
    scenario,
    cycle,
    channel: paths[0],
    loopStart,
    period,
    until: loopStart + laps.length * period,
    dead: paths,
    text: textOf(design, paths, cycle, period, seen),
    why: cause.summary,
    whyCycle: cause.cycle,
    ring: {
      channels: [...new Set(shown.flatMap((link) => link.channels))],
      nodes: [...new Set(shown.map((link) => link.node))],
    },
    lit: lit(network, everyDead, holders),
    ...buffersAtRest(replayer.at(scenario, loopStart), seen, nearestFirst),
  };
}

/** Throws unless the state comes back. */
function goRound({ design, classes }: Stepper, simulation: Simulation, period: number): Seen {
  const codec = new Codec(design, classes, simulation);
  const keyNow = (): string => {
    const key = new Int32Array(codec.width);
    codec.encode(simulation.save(), key);
    return key.join();
  };
  const before = keyNow();
  const seen = design.network.channels.map(() => new Set<number>());
  for (let k = 0; k < period; k++) {
    seen.forEach((states, channel) => states.add(simulation.state(channel)));
    simulation.run(1);
  }
  if (keyNow() !== before) throw new Error('The loop of a deadlock did not replay on the engine.');
  return seen;
}

/** The simulation must be at reset. */
function firstStuckCycle(simulation: Simulation, loopStart: number, seen: Seen, dead: readonly number[]): number {
  const still = [...seen.keys()].filter((channel) => !seen[channel].has(TRANSFER));
  // An offer that comes and goes need not be there in every stuck cycle.
  const standing = dead.filter((channel) => seen[channel].size === 1);
  let first = 0;
  while (simulation.cycle < loopStart) {
    const moves = still.some((channel) => simulation.state(channel) === TRANSFER);
    const waits = standing.every((channel) => simulation.state(channel) === STALL);
    simulation.run(1);
    if (moves || !waits) first = simulation.cycle;
  }
  return first;
}

function textOf({ network }: TypedDesign, dead: readonly string[], cycle: number, period: number, seen: Seen): string {
  const unit = timeUnit(network);
  const offer = dead.length > 1 ? 'offer packets that are' : 'offers a packet that is';
  const moving = seen.some((states) => states.has(TRANSFER));
  const meanwhile = moving ? `, while other traffic goes round a loop of ${plural(period, unit)}` : '';
  return `From ${unit} ${grouped(cycle)} on, ${listed(dead)} ${offer} never taken${meanwhile}.`;
}

/** The simulation must be in the loop. */
function buffersAtRest(
  simulation: Simulation,
  seen: Seen,
  nearestFirst: readonly string[],
): Pick<Witness, 'blocked' | 'idle' | 'stuck'> {
  const { network, netlist } = simulation.design;
  const now = new Evaluation({
    register: (register) => simulation.wordOf(register),
    entry: () => undefined,
    choice: () => undefined,
  });
  const isStuck = (node: number): boolean => now.of(bufferOf(netlist.cells[node])?.lag?.stuck ?? FALSE) === 1n;
  const isStill = (node: number): boolean => {
    const { inputs, outputs } = network.nodes[node];
    return [...inputs, ...outputs].every((channel) => !seen[channel].has(TRANSFER));
  };
  const pathsOf = (nodes: readonly number[]): string[] => nodes.map((node) => network.nodes[node].path);
  const places = new Map(nearestFirst.map((path, k) => [path, k] as const).reverse());
  const distance = (path: string): number => places.get(path) ?? nearestFirst.length;
  const byDistance = (a: string, b: string): number => distance(a) - distance(b);
  const still = simulation.queues.filter(isStill);
  return {
    blocked: pathsOf(still.filter((node) => simulation.occupancy(node) > 0)).sort(byDistance),
    idle: pathsOf(still.filter((node) => simulation.occupancy(node) === 0)).sort(byDistance),
    stuck: pathsOf(simulation.queues.filter(isStuck)),
  };
}
