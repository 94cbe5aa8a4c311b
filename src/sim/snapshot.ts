// One instance, as a diagram shows it.
import type { Compilation } from '../compile/compile';
import { instanceAt } from '../compile/network';
import { joinPath, type Packet } from '../model/model';
import { bufferOf } from '../netlist/cell';
import type { PacketType } from '../packets/type';
import { memory } from '../primitives/memory';
import { configOf } from '../primitives/nodes';
import { queue } from '../primitives/queue';
import { synchroniser } from '../primitives/synchroniser';
import { isOffered, type ChannelState } from './channelState';
import { creditsOf } from './credits';
import { forcingEffects, type ForcingEffect } from './forcingEffects';
import { lifeOf, type Life } from './life';
import { machineAt, machineValues } from './machines';
import { valueNow } from './machineSignals';
import type { Violation } from './monitors';
import type { Simulation } from './simulation';

const PACKETS_SHOWN = 32;

/** What is known of one instance without running it, by the names in its module. */
export interface InstanceFacts {
  readonly types: ReadonlyMap<string, PacketType>;
  readonly capacities: ReadonlyMap<string, number>;
  readonly params: ReadonlyMap<string, bigint>;
}

export interface ChannelValue {
  readonly state: ChannelState;
  readonly packet?: Packet;
  /** On a channel of credits: `lacking` while a packet waits for one. */
  readonly credit?: 'spare' | 'lacking';
}

export interface QueueValue {
  readonly count: number;
  /** The oldest few, head first. */
  readonly packets: readonly Packet[];
}

export interface MachineValue {
  readonly state: string;
  readonly variables: Packet;
  /** The place in its list of the rule that fires, if one does. */
  readonly fired?: number;
}

/** One instance in one cycle, by the names in its module. */
export interface Snapshot {
  readonly channels: ReadonlyMap<string, ChannelValue>;
  readonly queues: ReadonlyMap<string, QueueValue>;
  readonly received: ReadonlyMap<string, number>;
  readonly machines: ReadonlyMap<string, MachineValue>;
  readonly instances: ReadonlyMap<string, Life>;
  /** Of those of its instances that were asked for. */
  readonly insides?: ReadonlyMap<string, InsideValues>;
  /** The oracle bit of each source and sink, forced or not. */
  readonly oracles: ReadonlyMap<string, boolean>;
  /** For the sources and sinks that are forced in this cycle: what that does. */
  readonly forcings: ReadonlyMap<string, ForcingEffect>;
  /** The assertions that fail in this cycle, in any instance. */
  readonly violations: readonly Violation[];
  /** What to tell the user, from the cycle after a trace that plays once has all arrived. */
  readonly ending?: string;
}

export type InsideValues = Pick<Snapshot, 'channels' | 'queues' | 'machines' | 'instances'> &
  Pick<InstanceFacts, 'capacities'>;

export function factsOf(
  { network, types }: Pick<Compilation, 'network' | 'types'>,
  path: string,
): InstanceFacts | undefined {
  const instance = network && instanceAt(network, path);
  if (!instance || !types) return undefined;
  const capacities = new Map<string, number>();
  for (const [name, part] of instance.parts) {
    if (typeof part !== 'number') continue;
    const node = network.nodes[part];
    const size = (configOf(node, queue) ?? configOf(node, synchroniser) ?? configOf(node, memory))?.size;
    if (size !== undefined) capacities.set(name, size);
  }
  return {
    types: new Map([...instance.channels].map(([name, index]) => [name, types[index]])),
    capacities,
    params: instance.params,
  };
}

function machineValueOf(simulation: Simulation, node: number): MachineValue | undefined {
  const machine = machineAt(simulation.design, node);
  if (!machine) return undefined;
  const { state, ...variables } = machineValues(simulation, machine);
  const fired = Number(valueNow(simulation, machine.nets.fired));
  return { state: String(state), variables, fired: fired > 0 ? fired - 1 : undefined };
}

/** What the symbol of the machine of that name shows. Undefined if there is no such machine. */
export function readingOf(
  name: string,
  snapshot: Snapshot | undefined,
  capacities?: InstanceFacts['capacities'],
): (MachineValue & { fillOf(output: string): { count: number; capacity: number } }) | undefined {
  const value = snapshot?.machines.get(name);
  if (!snapshot || !value) return undefined;
  return {
    ...value,
    fillOf(output) {
      const count = snapshot.queues.get(`${name}.${output}`)?.count ?? 0;
      return { count, capacity: capacities?.get(`${name}.${output}`) ?? Math.max(1, count) };
    },
  };
}

function channelValueOf(simulation: Simulation, channel: number): ChannelValue {
  const value = { state: simulation.state(channel), packet: simulation.packet(channel) };
  const spenders = creditsOf(simulation.design).get(channel);
  if (!spenders) return value;
  const isWanted = spenders.length > 0 && spenders.every((spender) => isOffered(simulation.state(spender)));
  return { ...value, credit: isWanted && !isOffered(value.state) ? 'lacking' : 'spare' };
}

/** Of the instances of those names in the one at `path`. */
export function insidesOf(simulation: Simulation, path: string, names: readonly string[]): Snapshot['insides'] {
  const insides = new Map<string, InsideValues>();
  for (const name of names) {
    const snapshot = snapshotOf(simulation, joinPath(path, name));
    const facts = factsOf(simulation.design, joinPath(path, name));
    if (!snapshot || !facts) continue;
    const { channels, queues, machines, instances } = snapshot;
    insides.set(name, { channels, queues, machines, instances, capacities: facts.capacities });
  }
  return insides;
}

export function snapshotOf(simulation: Simulation, path: string): Snapshot | undefined {
  const instance = instanceAt(simulation.design.network, path);
  if (!instance) return undefined;
  const parts = [...instance.parts].filter((entry): entry is [string, number] => typeof entry[1] === 'number');
  const queues = parts.filter(([, index]) => bufferOf(simulation.design.netlist.cells[index]));
  const received = new Map<string, number>();
  const machines = new Map<string, MachineValue>();
  for (const [name, index] of parts) {
    const count = simulation.receivedBy(index);
    if (count !== undefined) received.set(name, count);
    const value = machineValueOf(simulation, index);
    if (value) machines.set(name, value);
  }
  const choosers = parts.filter(
    ([, index]) =>
      simulation.design.netlist.cells[index].environment?.oracle &&
      simulation.design.network.nodes[index].primitive.boundary,
  );
  const instances = new Map<string, Life>();
  for (const [name, part] of instance.parts) {
    if (typeof part !== 'number') instances.set(name, lifeOf(simulation, part));
  }
  const effects = forcingEffects(simulation);
  const forcings = new Map<string, ForcingEffect>();
  for (const [name, index] of choosers) {
    const effect = effects.get(index);
    if (effect) forcings.set(name, effect);
  }
  return {
    channels: new Map([...instance.channels].map(([name, index]) => [name, channelValueOf(simulation, index)])),
    queues: new Map(
      queues.map(([name, index]) => [
        name,
        { count: simulation.occupancy(index), packets: simulation.contents(index, PACKETS_SHOWN) },
      ]),
    ),
    received,
    machines,
    instances,
    oracles: new Map(choosers.map(([name, index]) => [name, simulation.oracle(index)])),
    forcings,
    violations: simulation.violations(),
    ending: simulation.trace?.ending(simulation),
  };
}
