// A network on a test rig: its load can be turned up and down, and registers on the netlist count what goes in and out.
import { compile, type Design, type Settings } from '../compile/compile';
import { describeProblem, isError, pathOf } from '../compile/problems';
import { staysForEver } from '../debug/forever';
import { namesIn } from '../expr/ast';
import type { BoundCondition } from '../expr/bind';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { CellBuilder } from '../netlist/cell';
import { add, and, FALSE, not, sub, TRUE } from '../netlist/logic';
import type { Net, Register } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { STALL } from '../sim/channelState';
import { Simulation } from '../sim/simulation';
import { terminalsOf, type Terminals } from './terminals';

const STRIDE = 128;
/** A network has stopped draining when nothing has left it for so long. */
const QUIET_CYCLES = 4096;
const MAX_DRAIN_CYCLES = 2_000_000;
const MAX_PROOFS = 4;

/** Totals since cycle 0. `waited` sums, over the cycles, the packets that have been created and not delivered. */
export type Counts = Readonly<Record<'created' | 'injected' | 'flits' | 'delivered' | 'waited', number>>;

/** `dead` is a channel that is proved never to move again. `stuck` is packets that stay without such a proof. */
export type Ending =
  { readonly outcome: 'drained' | 'stuck' } | { readonly outcome: 'deadlock'; readonly dead: string };

export function designOf(model: Model, settings?: Settings): Design {
  const { design, problems } = compile(model, settings);
  if (!design) throw new InputError(`The model has an error: ${describeProblem(problems.find(isError)!)}`);
  return design;
}

/** A sum as a balanced tree, so that thousands of terms stay shallow. */
function sum(terms: readonly Net[]): Net {
  const half = terms.length >> 1;
  return terms.length <= 1 ? (terms[0] ?? FALSE) : add(sum(terms.slice(0, half)), sum(terms.slice(half)));
}

/** Whether the flit on a channel ends its packet. Flits belong together for as long as the merges hold their grant. */
function endsPacket({ netlist, types, layouts }: Design, holds: readonly BoundCondition[], channel: number): Net {
  const type = types[channel];
  const hold = holds.find(({ expr }) =>
    namesIn(expr).every(({ name }) => type.fields.some((field) => field.name === name)),
  );
  if (!hold) return TRUE;
  return not(
    new PacketLogic([{ name: 'flit', data: netlist.channels[channel].data, type, layout: layouts[channel] }]).holds(
      hold.expr,
    ),
  );
}

export class Rig {
  readonly simulation: Simulation;
  readonly terminals: Terminals;
  /** For each of the sinks: whether its flit ends a packet. */
  readonly ends: readonly Net[];
  private readonly totals: Record<keyof Counts, Register>;
  private readonly backlogs: (Register | undefined)[];

  constructor(readonly design: Design) {
    const { network, netlist } = design;
    const { sources, sinks } = (this.terminals = terminalsOf(network));
    const meter = new CellBuilder('');
    const tests = network.nodes.flatMap(({ flows: [flow] }) =>
      flow && 'tests' in flow && flow.tests ? [flow.tests] : [],
    );
    const holds = [...new Map(tests.map((test) => [test.text, test])).values()];
    const [entries, exits] = [
      sources.map((node) => network.nodes[node].outputs[0]),
      sinks.map((node) => network.nodes[node].inputs[0]),
    ];
    this.ends = exits.map((channel) => endsPacket(design, holds, channel));
    this.backlogs = sources.map((node) => netlist.cells[node].registers.find(({ name }) => name === 'backlog'));
    const births = sources.map((node, k) => {
      const { oracle, supply } = netlist.cells[node];
      return this.backlogs[k] ? oracle! : and(oracle!, not(supply!.committed));
    });
    const created = meter.total(sum(births));
    const delivered = meter.total(sum(exits.map((channel, k) => and(netlist.channels[channel].xfer, this.ends[k]))));
    const [injected, flits] = [entries, exits].map((side) =>
      meter.total(sum(side.map((channel) => netlist.channels[channel].xfer))),
    );
    this.totals = { created, injected, flits, delivered, waited: meter.total(sub(created, delivered)) };
    this.simulation = new Simulation({ ...design, network: { ...network, assertions: [] } }, { meters: [meter.cell] });
  }

  /** With `rate`, in packets per source and cycle, the sources must have been compiled as random ones. */
  start(seed: number, rate?: number): void {
    this.simulation.restart({ seed, forced: [] });
    if (rate === undefined) return;
    for (const source of this.terminals.sources)
      this.simulation.setRate(this.design.netlist.cells[source].coins[0], rate);
  }

  counts(): Counts {
    return Object.fromEntries(
      Object.entries(this.totals).map(([name, register]) => [name, this.simulation.numberOf(register)]),
    ) as Counts;
  }

  /** By source: the packets that wait there. */
  waiting(): number[] {
    return this.backlogs.map((register) => (register ? this.simulation.numberOf(register) : 0));
  }

  /**
   * Stops the random sources, forgets the packets that they have not begun to offer, and lets the rest leave. A
   * saturated network empties, however slowly; that is what tells it from a deadlocked one.
   */
  drain(run = (cycles: number): void => this.simulation.run(cycles)): Ending {
    const { simulation, design } = this;
    const cells = this.terminals.sources.map((source) => design.netlist.cells[source]);
    if (cells.some(({ coins: [coin] }) => !coin || coin.rate === 1)) return this.findDead() ?? { outcome: 'stuck' };
    cells.forEach(({ coins, supply }, k) => {
      // A second coin ends a burst.
      coins.forEach((coin, j) => simulation.setRate(coin, j));
      if (this.backlogs[k]) simulation.setRegister(this.backlogs[k], simulation.wordOf(supply!.committed));
    });
    for (let quiet = 0, spent = 0; quiet < QUIET_CYCLES && spent < MAX_DRAIN_CYCLES; spent += STRIDE) {
      const before = this.counts().flits;
      run(STRIDE);
      if (this.isEmpty()) return { outcome: 'drained' };
      quiet = this.counts().flits === before ? quiet + STRIDE : 0;
      const dead = quiet === STRIDE && this.findDead();
      if (dead) return dead;
    }
    return this.findDead() ?? { outcome: 'stuck' };
  }

  private isEmpty(): boolean {
    const { simulation, design, terminals } = this;
    return (
      terminals.sources.every((source) => simulation.numberOf(design.netlist.cells[source].supply!.committed) === 0) &&
      simulation.queues.every(
        (queue) => !terminals.channels.has(design.network.nodes[queue].inputs[0]) || simulation.occupancy(queue) === 0,
      )
    );
  }

  /** The proof takes every random bit as unknown, so it holds with the sources on as well as off. */
  private findDead(): Ending | undefined {
    const { simulation, design } = this;
    const now = simulation.save();
    let stalled = [...this.terminals.channels];
    for (let k = 0; k < STRIDE && stalled.length > 0; k++, simulation.run(1))
      stalled = stalled.filter((channel) => simulation.state(channel) === STALL);
    const dead = stalled
      .slice(0, MAX_PROOFS)
      .find((channel) => staysForEver(simulation, [design.netlist.channels[channel].trdy], 0n));
    simulation.restore(now);
    return dead === undefined
      ? undefined
      : { outcome: 'deadlock', dead: pathOf(design.network.channels[dead].places[0]) };
  }
}
