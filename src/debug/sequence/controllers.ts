// The machines of a run, as a sequence chart needs them: which rule fires, and when a state changes.
import { mustGet } from '../../model/maps';
import { machinesOf, type LoweredMachine } from '../../sim/machines';
import type { Readout } from '../../sim/runtime';
import type { Simulation } from '../../sim/simulation';
import type { Participant } from './participants';
import type { StateChange } from './sequence';

/** More would hide the messages. */
const MAX_SHOWN_IN_ONE = 2;

const readouts = new WeakMap<Simulation, Readout>();

interface Shown {
  readonly participant: number;
  readonly machine: LoweredMachine;
  readonly name: string;
  state?: number;
}

export class Controllers {
  readonly changes: StateChange[] = [];
  private readonly machines: readonly LoweredMachine[];
  /** By node: the machine's place in that list. */
  private readonly places: ReadonlyMap<number, number>;
  private readonly shown: readonly Shown[];
  private readonly readout: Readout;
  /** By machine, as `fired` has it. */
  private fired: readonly number[] = [];

  constructor(
    private readonly simulation: Simulation,
    participants: readonly Participant[],
  ) {
    this.machines = machinesOf(simulation.design);
    this.places = new Map(this.machines.map(({ node }, k) => [node, k]));
    this.readout = readouts.get(simulation) ?? simulation.readout(this.machines.map(({ nets }) => nets.fired));
    readouts.set(simulation, this.readout);
    this.shown = participants.flatMap(({ path, nodes }, participant) => {
      const own = this.machines.filter(({ node, config }) => config.states.length > 1 && nodes.includes(node));
      const nameOf = (machine: LoweredMachine): string => (own.length > 1 ? machine.path.slice(path.length + 1) : '');
      return own.length > MAX_SHOWN_IN_ONE
        ? []
        : own.map((machine) => ({ participant, machine, name: nameOf(machine) }));
    });
  }

  has(node: number): boolean {
    return this.places.has(node);
  }

  /** Notes the states of this cycle. A change is put down to the rule that `readRules` last saw fire. */
  readStates(): void {
    const { simulation } = this;
    for (const shown of this.shown) {
      const { participant, machine, name } = shown;
      const state = simulation.numberOf(machine.nets.state);
      if (state === shown.state) continue;
      const rule = machine.config.rules[this.fired[mustGet(this.places, machine.node)] - 1];
      const cause = shown.state !== undefined && { cycle: simulation.cycle, rule: rule.name };
      this.changes.push({ participant, machine: name, state: machine.config.states[state], ...cause });
      shown.state = state;
    }
  }

  readRules(): void {
    this.readout.sample();
    this.fired = this.machines.map((_, k) => this.readout.integer(k));
  }

  /** The channel that has the packet of the rule that fires, unless that is a token of its own. */
  inputOfFiring(node: number): number | undefined {
    const place = mustGet(this.places, node);
    const input = this.machines[place].config.rules[this.fired[place] - 1]?.reads.at(0);
    return input === undefined ? undefined : this.simulation.design.network.nodes[node].inputs[input];
  }
}
