// A machine without queues offers the packets of the rule that it has picked, and that fires once they are taken.
import type { CellBuilder } from '../../netlist/builder';
import { and, not, or } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import type { Port } from '../definition';
import type { MachineConfig, Rule } from './config';

/** Whether a rule is picked before its outputs are known to be ready, so that it can stall. */
export function canStall({ sending }: Pick<MachineConfig, 'sending'>): boolean {
  return sending === 'steady' || sending === 'restless';
}

/** That the outputs to which a rule sends are ready, but for one. */
export function outputsReady({ sends }: Rule, outputs: readonly Port[], except?: number): Net {
  return and(...sends.filter(({ output }) => output !== except).map(({ output }) => outputs[output].trdy));
}

/** Which rules may be picked, and a way to say which one has stalled. */
export interface Contest {
  readonly entrants: readonly Net[];
  remember(stalls: readonly Net[]): void;
}

/** In a `steady` machine, a rule that has stalled keeps its rivals out for as long as it stays enabled. */
export function contestOf(
  { sending, rules }: MachineConfig,
  cell: CellBuilder,
  enabled: readonly Net[],
  rivals: readonly (readonly number[])[],
): Contest {
  const stalled = rules.map(({ name, sends }, k) =>
    sending === 'steady' && sends.length > 0 && rivals[k].length > 0 ? cell.flag(`${name} stalled`) : undefined,
  );
  const holds = stalled.map((flag, k) => flag && and(flag, enabled[k]));
  return {
    entrants: enabled.map((bit, k) => and(bit, not(or(...rivals[k].flatMap((rival) => holds[rival] ?? []))))),
    remember: (stalls) => stalled.forEach((flag, k) => flag && cell.update(flag, stalls[k])),
  };
}
