// The nets behind what can be watched of a machine, for waves, searches and exports.
import type { Design } from '../compile/compile';
import { FIRING, partsOf, STATE } from '../model/machineSignals';
import { getOrCreate } from '../model/maps';
import type { Net } from '../netlist/netlist';
import { machineAt } from './machines';
import type { Simulation } from './simulation';

export interface MachineSignal {
  readonly part: string;
  readonly net: Net;
  /** By value, unless it is a number. */
  readonly labels?: readonly string[];
}

/** In the order of their lanes. A node that is no machine has none. */
export function machineSignalsOf(design: Design, node: number): MachineSignal[] {
  const machine = machineAt(design, node);
  if (!machine) return [];
  const { config, nets } = machine;
  const { states, vars, rules } = config;
  const names = vars.map(({ name }) => name);
  return partsOf(states, names).map((part) => {
    if (part === STATE) return { part, net: nets.state, labels: states };
    if (part === FIRING) return { part, net: nets.fired, labels: ['', ...rules.map(({ name }) => name)] };
    const k = names.indexOf(part);
    const { type } = vars[k];
    return { part, net: nets.variables[k], labels: 'labels' in type ? type.labels : undefined };
  });
}

const known = new WeakMap<Design, ReadonlyMap<string, readonly MachineSignal[]>>();

export function machineSignalsAt(design: Design, path: string): readonly MachineSignal[] {
  const byPath = getOrCreate(known, design, () => {
    const all = design.network.nodes.map((node, index) => [node.path, machineSignalsOf(design, index)] as const);
    return new Map(all.filter(([, signals]) => signals.length > 0));
  });
  return byPath.get(path) ?? [];
}

const samplers = new WeakMap<Simulation, Map<Net, () => number>>();

/** A signal's value in the current cycle. */
export function valueNow(simulation: Simulation, net: Net): bigint {
  if (net.op === 'register') return simulation.wordOf(net);
  const own = getOrCreate(samplers, simulation, () => new Map<Net, () => number>());
  return BigInt(getOrCreate(own, net, () => simulation.sampler(net))());
}
