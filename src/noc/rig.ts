// A network on a test rig: its load can be turned up and down, and registers on the netlist count what goes in and out.
import { compile, type Design, type Settings } from '../compile/compile';
import type { BoundProbe } from '../compile/probes';
import { describeProblem, isError, pathOf } from '../compile/problems';
import { staysForEver } from '../debug/forever';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { CellBuilder } from '../netlist/builder';
import { sourceOf, type Cell } from '../netlist/cell';
import { add, and, FALSE, not, sub, TRUE } from '../netlist/logic';
import type { Net, Register } from '../netlist/netlist';
import { registersOf } from '../primitives/nodes';
import { source } from '../primitives/source';
import { STALL } from '../sim/channelState';
import { Flits } from '../sim/flits';
import { DEFAULT_SEED, Simulation } from '../sim/simulation';
import { FlowMeter } from './flowMeter';
import { initialPackets, Residents } from './residents';
import { terminalsOf, type Terminals } from './terminals';

const STRIDE = 128;
/** A network has stopped draining when nothing has left it for so long. */
const QUIET_CYCLES = 4096;
const MAX_DRAIN_CYCLES = 2_000_000;
const MAX_SETTLING_CYCLES = 16 * QUIET_CYCLES;
const MAX_PROOFS = 4;

/** Totals since cycle 0. */
export interface Counts {
  /** What the sources have created, and what they have sent of that: packets, or flits if they send those themselves. */
  readonly created: number;
  readonly injected: number;
  /** The packets that the sources have begun to create, and those that they have sent whole. */
  readonly begun: number;
  readonly entered: number;
  /** The flits that the sinks have taken, and the whole packets. */
  readonly flits: number;
  readonly delivered: number;
  /** The sum, over the cycles, of the packets that are initial or have been begun, and are not delivered. */
  readonly waited: number;
  /** The cycles of all sources together. With clocks, each counts those of its own. */
  readonly slots: number;
}

/** A source that sends the flits of its packets one by one, from a list. */
interface FlitSource {
  readonly backlog: Register;
  /** Whether it has sent only part of a packet. */
  readonly within: Register;
  readonly length: number;
}

/** `dead` is a channel that is proved never to move again. `stuck` is packets that stay without such a proof. */
export type Ending =
  { readonly outcome: 'drained' | 'stuck' } | { readonly outcome: 'deadlock'; readonly dead: string };

export interface Instruments {
  /** Times each packet, which makes the run slower. `class` is the field that tells classes apart. */
  readonly detail?: { readonly class?: string };
  readonly probes?: readonly BoundProbe[];
  readonly meters?: readonly Cell[];
}

export function designOf(model: Model, settings?: Settings): Design {
  const { design, problems } = compile(model, settings);
  if (design) return design;
  const [first] = problems.filter(isError);
  throw new InputError(`The model has an error: ${describeProblem(first)}`);
}

/** A sum as a balanced tree, so that thousands of terms stay shallow. */
function sum(terms: readonly Net[]): Net {
  const half = terms.length >> 1;
  return terms.length <= 1 ? (terms[0] ?? FALSE) : add(sum(terms.slice(0, half)), sum(terms.slice(half)));
}

export class Rig {
  readonly simulation: Simulation;
  readonly terminals: Terminals;
  /** For each of the sinks: whether its flit ends a packet. */
  readonly ends: readonly Net[];
  /** The packets that queues start with, of those that may reach a sink. */
  readonly initial: number;
  readonly residents: Residents;
  readonly flows?: FlowMeter;
  /** The ticks in a cycle of the slowest clock. Every wait is so much longer. */
  readonly pace: number;
  private readonly flitSources: FlitSource[] = [];
  private readonly totals: Record<keyof Counts, Register>;
  private readonly backlogs: (Register | undefined)[];

  /** No assertion watches it, and only the probes that are given. */
  constructor(
    readonly design: Design,
    { probes = [], meters = [], detail }: Instruments = {},
  ) {
    const { network, netlist } = design;
    this.terminals = terminalsOf(network, probes);
    const { sources, sinks } = this.terminals;
    const meter = new CellBuilder('');
    const framing = new Flits(design);
    const entries = sources.map((node) => network.nodes[node].outputs[0]);
    const exits = sinks.map((node) => network.nodes[node].inputs[0]);
    this.ends = exits.map((channel) => not(framing.continues(channel)));
    this.backlogs = sources.map((node) => registersOf(network.nodes[node], netlist.cells[node], source)?.backlog);
    this.pace = Math.max(1, ...network.clocks.map(({ period }) => period));
    // A source makes its choice in the first tick of its cycle.
    const starts = sources.map((node) => {
      const { clock } = network.nodes[node];
      return clock === undefined ? TRUE : netlist.clocks[clock].start;
    });
    const births = sources.map((node, k) => {
      const { oracle, committed } = sourceOf(netlist.cells[node]);
      return and(starts[k], oracle, this.backlogs[k] ? TRUE : not(committed));
    });
    const created = meter.total(sum(births));
    const beginnings = sources.map((node, k) => {
      const list = framing.listOf(node);
      if (!list) return births[k];
      const place = meter.pointer('place', list.length, births[k]);
      return and(births[k], not(framing.followsOn(meter, node, place)));
    });
    const completions = sources.map((node, k) => {
      const { xfer } = netlist.channels[entries[k]];
      const list = framing.listOf(node);
      if (!list) return xfer;
      const continues = framing.continues(entries[k]);
      const within = meter.flag('within');
      meter.update(within, continues, xfer);
      const backlog = this.backlogs[k];
      if (backlog) this.flitSources.push({ backlog, within, length: list.length });
      return and(xfer, not(continues));
    });
    const delivered = meter.total(sum(exits.map((channel, k) => and(netlist.channels[channel].xfer, this.ends[k]))));
    const [injected, flits] = [entries, exits].map((side) =>
      meter.total(sum(side.map((channel) => netlist.channels[channel].xfer))),
    );
    const sendsFlits = sources.some((node) => framing.listOf(node));
    const begun = sendsFlits ? meter.total(sum(beginnings)) : created;
    const entered = sendsFlits ? meter.total(sum(completions)) : injected;
    this.initial = initialPackets(design, this.terminals);
    const waited = meter.total(sub(add(begun, this.initial), delivered));
    this.totals = { created, injected, begun, entered, flits, delivered, waited, slots: meter.total(sum(starts)) };
    const origins = sources.map((node, k) => ({ node, birth: births[k], backlog: this.backlogs[k] }));
    this.flows = detail && new FlowMeter(design, origins, sinks, detail.class);
    const cells = [meter.cell, ...meters, ...(this.flows ? [this.flows.cell] : [])];
    const unchecked = { ...network, assertions: [], stateAssertions: [], probes };
    this.simulation = new Simulation({ ...design, network: unchecked }, { meters: cells });
    this.residents = new Residents(this.simulation, this.terminals, () => this.runWithoutTraffic());
    this.start(DEFAULT_SEED);
  }

  /** With a rate for each source, or one for all, in packets per cycle, they must have been compiled as random ones. */
  start(seed: number, rates?: number | readonly number[]): void {
    this.simulation.restart({ seed, forced: [] });
    if (rates === undefined) return;
    this.terminals.sources.forEach((source, k) =>
      this.simulation.setRate(this.design.netlist.cells[source].coins[0], typeof rates === 'number' ? rates : rates[k]),
    );
  }

  runTo(end: number): void {
    this.simulation.run(end - this.simulation.cycle);
  }

  /** As `runTo`, but no arrival is lost to the flows, which must have begun. */
  measureTo(end: number): void {
    const { simulation, flows } = this;
    while (simulation.cycle < end) {
      this.runTo(Math.min(end, simulation.cycle + (flows?.depth ?? Infinity)));
      flows?.collect(simulation);
    }
  }

  counts(): Counts {
    return Object.fromEntries(
      Object.entries(this.totals).map(([name, register]) => [name, this.simulation.numberOf(register)]),
    ) as Record<keyof Counts, number>;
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
    if (!this.stopSources()) return this.findDead() ?? { outcome: 'stuck' };
    // By source: the flits that it may still send to finish its packet. A list without a last flit never does.
    const allowances = this.flitSources.map(({ length }) => length);
    for (let quiet = 0, spent = 0; quiet < QUIET_CYCLES && spent < MAX_DRAIN_CYCLES; spent += STRIDE) {
      const before = this.counts().flits;
      run(STRIDE * this.pace);
      const isFinishing = this.finishPackets(allowances);
      if (!isFinishing && this.isEmpty()) {
        // The packets that stay may have been in a deadlock from the start.
        const dead = this.residents.exist ? this.findDead() : undefined;
        return dead ?? { outcome: 'drained' };
      }
      quiet = this.counts().flits === before ? quiet + STRIDE : 0;
      const dead = quiet === STRIDE && this.findDead();
      if (dead) return dead;
    }
    return this.findDead() ?? { outcome: 'stuck' };
  }

  /** Only a random source can be stopped. */
  get canStop(): boolean {
    const coins = this.terminals.sources.map((source) => this.design.netlist.cells[source].coins.at(0));
    return coins.every((coin) => coin && coin.rate !== 1);
  }

  /** Tells whether it could. */
  private stopSources(): boolean {
    const { simulation, design } = this;
    const cells = this.terminals.sources.map((source) => design.netlist.cells[source]);
    if (!this.canStop) return false;
    cells.forEach((cell, k) => {
      // A second coin ends a burst.
      cell.coins.forEach((coin, j) => simulation.setRate(coin, j));
      if (this.backlogs[k]) simulation.setRegister(this.backlogs[k], simulation.wordOf(sourceOf(cell).committed));
    });
    return true;
  }

  /** Half a wormhole would hold its merges for ever, so each source that stopped in one gets another flit to send. */
  private finishPackets(allowances: number[]): boolean {
    const { simulation } = this;
    let isFinishing = false;
    this.flitSources.forEach(({ backlog, within }, k) => {
      const hasStoppedShort = simulation.numberOf(within) === 1 && simulation.numberOf(backlog) === 0;
      if (!hasStoppedShort || allowances[k] === 0) return;
      allowances[k]--;
      simulation.setRegister(backlog, 1n);
      isFinishing = true;
    });
    return isFinishing;
  }

  /** Lets those of the initial packets leave that can do so on their own. */
  private runWithoutTraffic(): void {
    if (!this.stopSources()) return;
    let before;
    do {
      before = this.counts().flits;
      this.simulation.run(QUIET_CYCLES * this.pace);
    } while (this.counts().flits > before && this.simulation.cycle < MAX_SETTLING_CYCLES * this.pace);
  }

  private isEmpty(): boolean {
    const { simulation, design, terminals } = this;
    const isIdle = (source: number): boolean =>
      simulation.numberOf(sourceOf(design.netlist.cells[source]).committed) === 0;
    return terminals.sources.every(isIdle) && this.residents.areAlone();
  }

  /** The proof takes every random bit as unknown, so it holds with the sources on as well as off. */
  private findDead(): Ending | undefined {
    const { simulation, design } = this;
    const now = simulation.save();
    let stalled = [...this.terminals.channels];
    for (let k = 0; k < STRIDE && stalled.length > 0; k++) {
      stalled = stalled.filter((channel) => simulation.state(channel) === STALL);
      simulation.run(this.pace);
    }
    const dead = stalled
      .slice(0, MAX_PROOFS)
      .find((channel) => staysForEver(simulation, [design.netlist.channels[channel].trdy], 0n));
    simulation.restore(now);
    return dead === undefined
      ? undefined
      : { outcome: 'deadlock', dead: pathOf(design.network.channels[dead].places[0]) };
  }
}
