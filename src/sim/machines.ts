// The states and variables of a run's machines.
import type { Design } from '../compile/compile';
import type { FieldValue } from '../model/model';
import { toInteger } from '../model/values';
import { STATE, type MachineConfig, type Variable } from '../primitives/machine/config';
import type { MachineNets } from '../primitives/machine/equations';
import { machine } from '../primitives/machine/machine';
import { configOf, registersOf } from '../primitives/nodes';
import type { Simulation } from './simulation';

export interface LoweredMachine {
  /** Its index in the network. */
  readonly node: number;
  readonly path: string;
  readonly config: MachineConfig;
  readonly nets: MachineNets;
}

type Lowered = Pick<Design, 'network' | 'netlist'>;

/** Undefined if that node is no machine. */
export function machineAt({ network, netlist }: Lowered, node: number): LoweredMachine | undefined {
  const own = network.nodes[node];
  const config = configOf(own, machine);
  const nets = registersOf(own, netlist.cells[node], machine);
  return config && nets && { node, path: own.path, config, nets };
}

export function machinesOf(design: Lowered): LoweredMachine[] {
  return design.network.nodes.flatMap((_, node) => machineAt(design, node) ?? []);
}

/** What a variable's register stands for. */
export function variableValue({ type }: Variable, bits: bigint): FieldValue {
  return type.sort === 'label' ? type.labels[Number(bits)] : toInteger(bits);
}

/** `state`, and then each variable, during the current cycle. */
export function machineValues(simulation: Simulation, { config, nets }: LoweredMachine): Record<string, FieldValue> {
  const variables = config.vars.map((variable, k) => [
    variable.name,
    variableValue(variable, simulation.wordOf(nets.variables[k])),
  ]);
  return Object.fromEntries([[STATE, config.states[simulation.numberOf(nets.state)]], ...variables]);
}
