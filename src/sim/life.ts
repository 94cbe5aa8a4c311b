// An instance in brief, as its box shows it from outside.
import type { Design } from '../compile/compile';
import type { Instance } from '../compile/network';
import { getOrCreate } from '../model/maps';
import { bufferOf, lanesOf } from '../netlist/cell';
import type { Register } from '../netlist/netlist';
import { machine } from '../primitives/machine/machine';
import { configOf } from '../primitives/nodes';
import { STALL } from './channelState';
import { creditsOf } from './credits';
import { machineAt, machineValues } from './machines';
import type { Simulation } from './simulation';

/** With more machines, no state speaks for the instance. */
const MAX_STATES_SHOWN = 2;

/** Of everything in an instance, at any depth. Credits are no part of it. */
export interface Life {
  /** The packets in its queues, and the room that those have. */
  readonly held: number;
  readonly capacity: number;
  /** Whether something in it offers a packet that is not taken. */
  readonly isStalled: boolean;
  /** That of its machine, or those of its two. */
  readonly state?: string;
}

/** What to read in each cycle. */
interface Gauges {
  readonly counts: readonly Register[];
  readonly capacity: number;
  readonly channels: readonly number[];
  readonly machines: readonly number[];
}

const gauges = new WeakMap<Instance, Gauges>();

function nodesIn({ parts }: Instance): number[] {
  return [...parts.values()].flatMap((part) => (typeof part === 'number' ? part : nodesIn(part)));
}

function gaugesOf(design: Design, instance: Instance): Gauges {
  const { network, netlist, types } = design;
  const credits = creditsOf(design);
  const trafficFrom = (node: number): number[] =>
    network.nodes[node].outputs.filter((channel) => !credits.has(channel) && !types[channel].empty);
  const nodes = nodesIn(instance);
  const queues = nodes.flatMap((node) => {
    if (trafficFrom(node).length === 0) return [];
    const lanes = lanesOf(netlist.cells[node]);
    return bufferOf(netlist.cells[node]) ?? lanes?.counts.map((count) => ({ count, capacity: lanes.capacity })) ?? [];
  });
  const machines = nodes.filter((node) => (configOf(network.nodes[node], machine)?.states.length ?? 0) > 1);
  return {
    counts: queues.map(({ count }) => count),
    capacity: queues.reduce((sum, { capacity }) => sum + capacity, 0),
    channels: nodes.flatMap(trafficFrom),
    machines: machines.length <= MAX_STATES_SHOWN ? machines : [],
  };
}

export function lifeOf(simulation: Simulation, instance: Instance): Life {
  const { design } = simulation;
  const { counts, capacity, channels, machines } = getOrCreate(gauges, instance, () => gaugesOf(design, instance));
  const states = machines.flatMap((node) => {
    const own = machineAt(design, node);
    return own ? String(machineValues(simulation, own).state) : [];
  });
  return {
    held: counts.reduce((sum, count) => sum + simulation.numberOf(count), 0),
    capacity,
    isStalled: channels.some((channel) => simulation.state(channel) === STALL),
    ...(states.length > 0 && { state: states.join(', ') }),
  };
}
