// The simulator, without the code for probes. `simulation.ts` adds that.
import type { Design } from '../compile/compile';
import { hasChecks } from '../compile/network';
import { DEFAULT_SEED, type BoundForcing, type BoundScenario } from '../compile/scenario';
import { mustGet } from '../model/maps';
import type { Packet } from '../model/model';
import { timeUnit } from '../model/time';
import { CellBuilder } from '../netlist/builder';
import { bufferOf, type Cell, type Buffer } from '../netlist/cell';
import type { Coin, Memory, Net, Register } from '../netlist/netlist';
import { decodePacket } from '../packets/layout';
import { isKind } from '../primitives/nodes';
import { sink } from '../primitives/sink';
import { isOffered, stateNet, TRANSFER, type ChannelState } from './channelState';
import type { TraceMeter } from './traceMeter';
import { Runtime, type Readout } from './runtime';
import {
  addMonitors,
  describeStateFault,
  namedViolation,
  violationOf,
  type Monitors,
  type Violation,
} from './monitors';
import { hintsOf } from './hints';
import { Player } from './player';
import type { Tracker } from './probes/tracker';
import type { ProbeWatch } from './probes/watch';
import { NO_HINTS } from './wasm/tasks';

/** In a smaller model, looking for idle logic costs more than running it. */
const MIN_CELLS_TO_SKIP = 200;

export interface SimulationOptions {
  readonly seed?: number;
  readonly forced?: readonly BoundForcing[];
  /** More state that watches the design's wires. It comes last, so a run without it can hand over its state. */
  readonly meters?: readonly Cell[];
}

/** A design being run, in terms of channels and packets. Nodes and channels go by their index in the network. */
export class BaseSimulation {
  /** The nodes that store packets. */
  readonly queues: readonly number[];
  /** The nodes that have an oracle, each with its position among them. */
  private readonly choosers: ReadonlyMap<number, number>;
  private readonly runtime: Runtime;
  /** By sink: the packets that it has taken. */
  private readonly taken = new Map<number, Register>();
  private readonly meters: readonly Cell[];
  private readonly monitors: Monitors;
  private readonly player: Player;
  private playing: BoundScenario;
  /** Compiled when the first wire is asked for, so that a run for counts alone never pays for it. */
  private everyWire?: Readout;
  private readonly timingAt = new Map<Net, number>();
  private alarms?: Readout;
  private settled = false;

  constructor(
    readonly design: Design,
    { seed = DEFAULT_SEED, forced = [], meters = [] }: SimulationOptions = {},
    private readonly watch?: ProbeWatch,
    /** For a trace that plays once. */
    readonly trace?: TraceMeter,
  ) {
    const { cells } = design.netlist;
    this.queues = [...cells.keys()].filter((index) => bufferOf(cells[index]));
    this.choosers = new Map(
      [...cells.keys()].filter((index) => cells[index].environment?.oracle).map((index, k) => [index, k]),
    );
    const counters = new CellBuilder('');
    design.network.nodes.forEach((node, index) => {
      if (isKind(node, sink) && !node.isTieOff)
        this.taken.set(index, counters.total(design.netlist.channels[node.inputs[0]].xfer));
    });
    this.meters = meters;
    this.monitors = addMonitors(design);
    this.player = new Player(design.netlist);
    if (!watch && design.network.probes.length > 0) throw new Error('Internal error: nothing watches the probes.');
    const totals = trace ? [counters.cell, trace.cell] : [counters.cell];
    this.runtime = new Runtime(
      [...cells, ...totals, this.monitors.cell, this.player.cell, ...meters, ...(watch ? [watch.cell] : [])],
      seed,
      cells.length < MIN_CELLS_TO_SKIP ? NO_HINTS : hintsOf(design),
    );
    this.playing = { seed, forced };
    this.player.load(forced);
    this.player.resume(this.runtime);
  }

  get scenario(): BoundScenario {
    return this.playing;
  }

  forcedNow(): readonly BoundForcing[] {
    return this.player.current(this.runtime);
  }

  /** Starts again from cycle 0. A saved state stays good if it is from before the two scenarios first differ. */
  restart(scenario: BoundScenario): void {
    this.playing = scenario;
    this.settled = false;
    this.runtime.reset(scenario.seed);
    this.watch?.reset();
    this.player.load(scenario.forced);
    this.player.resume(this.runtime);
  }

  get cycle(): number {
    return this.runtime.cycle;
  }

  /** Without the probes' open transactions, which a saved state also holds. */
  get stateBytes(): number {
    return this.watch ? 4 * this.runtime.indexOf(this.watch.tick) : this.runtime.stateBytes;
  }

  /** In the order of the network's probes. */
  get probes(): readonly Tracker[] {
    return this.watch?.trackers ?? [];
  }

  run(cycles: number): void {
    this.settled &&= cycles === 0;
    const { player, runtime, watch } = this;
    if (watch) watch.run(player, runtime, cycles);
    else player.run(runtime, cycles);
  }

  /** Runs at full speed, but takes the cycles back if an assertion fails in one of them. */
  runsClean(cycles: number): boolean {
    const { failedCycles } = this;
    const state = hasChecks(this.design.network) ? this.save() : undefined;
    const releases = this.probes.map((tracker) => tracker.holdNews());
    this.run(cycles);
    const isClean = this.failedCycles === failedCycles;
    for (const release of releases) release(isClean);
    if (state && !isClean) this.restore(state);
    return isClean;
  }

  /** Changes a chance that is neither 0 nor 1 without compiling anew, until the next restart. */
  setRate(coin: Coin, rate: number): void {
    this.settled = false;
    this.runtime.setRate(coin, rate);
  }

  setRegister(register: Register, value: bigint): void {
    this.settled = false;
    this.runtime.set(register, value);
  }

  save(): Uint32Array {
    return this.watch?.appendTo(this.live.subarray(0, this.stateBytes / 4)) ?? this.runtime.save();
  }

  restore(state: Uint32Array): void {
    this.settled = false;
    if (this.watch) this.watch.restore(state, this.runtime);
    else this.runtime.restore(state);
    this.player.resume(this.runtime);
  }

  /** Sets all their state to 0. */
  clearMeters(): void {
    for (const cell of this.meters) this.runtime.clear(cell);
  }

  /** The state itself, for reading and emptying meters. It is valid until the simulation is next used. */
  get live(): Uint32Array {
    return this.runtime.live;
  }

  /** Compiles a readout, which is far cheaper than `state` for a few nets in every cycle. */
  readout(nets: readonly Net[]): Readout {
    return this.runtime.readout(nets);
  }

  /** Compiles a function that gives one net's value in the current cycle. */
  sampler(net: Net): () => number {
    const readout = this.readout([net]);
    return () => {
      readout.sample();
      return readout.integer(0);
    };
  }

  /** Whether an assertion or a probe fails in this cycle. */
  violates(): boolean {
    return this.raisedAlarms() !== undefined || (this.watch?.faults(this.runtime).flat().length ?? 0) > 0;
  }

  violations(): Violation[] {
    const { cycle, design } = this;
    const { assertions, stateAssertions } = design.network;
    const unit = timeUnit(design.network);
    const alarms = this.raisedAlarms();
    const failing = alarms ? [...assertions, ...stateAssertions].filter((_, k) => alarms.integer(k + 1) === 1) : [];
    const violations = failing.map((assertion) =>
      'channel' in assertion
        ? violationOf(assertion, cycle, this.offeredPacket(assertion.channel), unit)
        : namedViolation(assertion, cycle, describeStateFault(design, assertion, this.runtime), unit),
    );
    return [...violations, ...(this.watch?.violations(this.runtime, unit) ?? [])];
  }

  /** It grows by at least 1 with each cycle in which an assertion or a probe has failed, and with no other. */
  get failedCycles(): number {
    return this.probes.reduce((sum, { failures }) => sum + failures, this.runtime.valueOf(this.monitors.failedCycles));
  }

  /** The oracle bit of a source or a sink in this cycle. */
  oracle(node: number): boolean {
    return this.wires().integer(2 * this.design.netlist.channels.length + mustGet(this.choosers, node)) === 1;
  }

  /** Where a part lies in a saved state. */
  indexOf(part: Register | Memory): number {
    return this.runtime.indexOf(part);
  }

  /** For registers that fit 53 bits. */
  numberOf(register: Register): number {
    return this.runtime.valueOf(register);
  }

  wordOf(register: Register): bigint {
    return this.runtime.wordOf(register);
  }

  entryOf(memory: Memory, address: number): bigint {
    return this.runtime.entryOf(memory, address);
  }

  state(channel: number): ChannelState {
    return this.wires().integer(2 * channel) as ChannelState;
  }

  /** Whether a packet moves in this very tick. On a slow clock the state says so all through the cycle. */
  moves(channel: number): boolean {
    const { clock } = this.design.network.channels[channel];
    return (
      this.state(channel) === TRANSFER &&
      (clock === undefined || this.sample(this.design.netlist.clocks[clock].edge) === 1)
    );
  }

  /** The value of a clock's edge or level, or of a self-timed channel's wire. */
  sample(net: Net): number {
    const wires = this.wires();
    return wires.integer(mustGet(this.timingAt, net));
  }

  /** The bits on a channel, which mean something only while it offers a packet. */
  word(channel: number): bigint {
    return this.wires().word(2 * channel + 1);
  }

  /** The packet on offer, if any. */
  packet(channel: number): Packet | undefined {
    return isOffered(this.state(channel)) ? decodePacket(this.design.layouts[channel], this.word(channel)) : undefined;
  }

  /** The packet on a channel that is known to offer one. */
  offeredPacket(channel: number): Packet {
    const packet = this.packet(channel);
    if (!packet) throw new Error(`Internal error: channel ${channel} offers no packet in cycle ${this.cycle}.`);
    return packet;
  }

  queuesByPath(): Map<string, number> {
    return new Map(this.queues.map((index) => [this.design.network.nodes[index].path, index]));
  }

  /** The buffer of one of `queues`. */
  bufferAt(queue: number): Buffer {
    const cell = this.design.netlist.cells[queue];
    const buffer = bufferOf(cell);
    if (!buffer) throw new Error(`Internal error: ${cell.path} is not a queue.`);
    return buffer;
  }

  occupancy(queue: number): number {
    return this.runtime.valueOf(this.bufferAt(queue).count);
  }

  /** The oldest `limit` packets in a queue, head first. */
  contents(queue: number, limit = Infinity): Packet[] {
    const { design, runtime } = this;
    const { capacity, head, slots } = this.bufferAt(queue);
    const layout = design.layouts[design.network.nodes[queue].outputs[0]];
    const first = head ? runtime.valueOf(head) : 0;
    return Array.from({ length: Math.min(limit, this.occupancy(queue)) }, (_, k) =>
      slots ? decodePacket(layout, runtime.entryOf(slots, (first + k) % capacity)) : {},
    );
  }

  /** The packets that a node has taken so far, if it is a sink. */
  receivedBy(node: number): number | undefined {
    const register = this.taken.get(node);
    return register && this.runtime.valueOf(register);
  }

  /** The packets that each sink has taken so far, by path. */
  received(): Record<string, number> {
    return Object.fromEntries(
      [...this.taken].map(([node, total]) => [this.design.network.nodes[node].path, this.runtime.valueOf(total)]),
    );
  }

  /** The monitors' bits, if any of them is 1. */
  private raisedAlarms(): Readout | undefined {
    const { any, fails } = this.monitors;
    if (fails.length === 0) return undefined;
    this.alarms ??= this.runtime.readout([any, ...fails]);
    this.alarms.sample();
    return this.alarms.integer(0) === 1 ? this.alarms : undefined;
  }

  private wires(): Readout {
    if (!this.everyWire) {
      const { channels, cells, clocks } = this.design.netlist;
      const nets = [
        ...channels.flatMap((nets) => [stateNet(nets), nets.data]),
        ...cells.flatMap(({ environment }) => environment?.oracle ?? []),
      ];
      const timing = [
        ...clocks.flatMap(({ edge, level }) => [edge, level]),
        ...cells
          .flatMap(({ sideband }) => sideband?.levels ?? [])
          .flatMap(({ inputs, outputs }) => [...inputs, ...outputs])
          .flatMap(({ request, acknowledge = request }) => [request, acknowledge]),
      ];
      for (const net of timing) {
        this.timingAt.set(net, nets.length);
        nets.push(net);
      }
      this.everyWire = this.runtime.readout(nets);
    }
    if (!this.settled) this.everyWire.sample();
    this.settled = true;
    return this.everyWire;
  }
}
