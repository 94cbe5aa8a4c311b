// Which rules of the machines have fired, and which states they have been in, with more registers on the netlist.
import type { Design } from '../../compile/compile';
import { CellBuilder } from '../../netlist/builder';
import type { Cell } from '../../netlist/cell';
import { eq } from '../../netlist/logic';
import type { Register } from '../../netlist/netlist';
import { machinesOf } from '../machines';
import type { Simulation } from '../simulation';

/** A rule or a state, with its machine's path. */
export interface MachinePart {
  readonly machine: string;
  readonly name: string;
}

export interface RuleCoverage {
  readonly neverFired: readonly MachinePart[];
  readonly neverEntered: readonly MachinePart[];
}

type Counted = readonly [MachinePart, cycles: Register];

export class RuleMeter {
  readonly cell: Cell;
  private readonly rules: Counted[] = [];
  private readonly states: Counted[] = [];

  constructor(design: Design) {
    const builder = new CellBuilder('');
    for (const { path: machine, config, nets } of machinesOf(design)) {
      for (const [k, { name }] of config.rules.entries())
        this.rules.push([{ machine, name }, builder.total(nets.rules[k].fires)]);
      for (const [k, name] of config.states.entries())
        this.states.push([{ machine, name }, builder.total(eq(nets.state, k))]);
    }
    this.cell = builder.cell;
  }

  /** Undefined for a model without machines. */
  report(simulation: Simulation): RuleCoverage | undefined {
    if (this.states.length === 0) return undefined;
    const unseen = (counted: readonly Counted[]): MachinePart[] =>
      counted.filter(([, cycles]) => simulation.numberOf(cycles) === 0).map(([part]) => part);
    return { neverFired: unseen(this.rules), neverEntered: unseen(this.states) };
  }
}
