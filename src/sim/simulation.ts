import type { Design } from '../compile/compile';
import type { Packet } from '../model/model';
import { add, arithmetic, constant } from '../netlist/logic';
import { decodePacket } from '../packets/layout';
import { isOffered, type ChannelState } from './channelState';
import { addCounters, type Counters } from './counters';
import { Machine, type Probe } from './machine';

export const DEFAULT_SEED = 1;

export interface SimulationOptions {
  readonly seed?: number;
  /** Counts transfers and stalls on every channel, and the occupancy of every queue. */
  readonly statistics?: boolean;
}

export interface Statistics {
  readonly channels: Record<string, { transfers: number; stalls: number; idle: number }>;
  readonly queues: Record<string, { mean: number; max: number }>;
}

/** A design being run, in terms of channels and packets. Nodes and channels go by their index in the network. */
export class Simulation {
  /** The nodes that store packets. */
  readonly queues: readonly number[];
  private readonly machine: Machine;
  private readonly counters: Counters;
  /** Compiled when the first wire is asked for, so that a run for counts alone never pays for it. */
  private probe?: Probe;
  private settled = false;

  constructor(
    readonly design: Design,
    { seed = DEFAULT_SEED, statistics = false }: SimulationOptions = {},
  ) {
    const { cells } = design.netlist;
    this.queues = [...cells.keys()].filter((index) => cells[index].buffer);
    this.counters = addCounters(design, statistics);
    this.machine = new Machine([...cells, this.counters.cell], seed);
  }

  get cycle(): number {
    return this.machine.cycle;
  }

  get stateBytes(): number {
    return this.machine.stateBytes;
  }

  run(cycles: number): void {
    this.settled &&= cycles === 0;
    this.machine.run(cycles);
  }

  save(): Uint32Array {
    return this.machine.save();
  }

  restore(state: Uint32Array): void {
    this.settled = false;
    this.machine.restore(state);
  }

  state(channel: number): ChannelState {
    return this.wires().integer(2 * channel) as ChannelState;
  }

  /** The bits on a channel, which mean something only while it offers a packet. */
  word(channel: number): bigint {
    return this.wires().word(2 * channel + 1);
  }

  /** The packet on offer, if any. */
  packet(channel: number): Packet | undefined {
    return isOffered(this.state(channel)) ? decodePacket(this.design.layouts[channel], this.word(channel)) : undefined;
  }

  occupancy(queue: number): number {
    return this.machine.valueOf(this.design.netlist.cells[queue].buffer!.count);
  }

  /** The oldest `limit` packets in a queue, head first. */
  contents(queue: number, limit = Infinity): Packet[] {
    const { design, machine } = this;
    const { capacity, head, slots } = design.netlist.cells[queue].buffer!;
    const layout = design.layouts[design.network.nodes[queue].outputs[0]];
    const first = head ? machine.valueOf(head) : 0;
    return Array.from({ length: Math.min(limit, this.occupancy(queue)) }, (_, k) =>
      slots ? decodePacket(layout, machine.entryOf(slots, (first + k) % capacity)) : {},
    );
  }

  /** The packets that a node has taken so far, if it is a sink. */
  receivedBy(node: number): number | undefined {
    const register = this.counters.received.get(node);
    return register && this.machine.valueOf(register);
  }

  /** The packets that each sink has taken so far, by path. */
  received(): Record<string, number> {
    return Object.fromEntries(
      [...this.counters.received.keys()].map((node) => [this.design.network.nodes[node].path, this.receivedBy(node)!]),
    );
  }

  /** For the cycles so far, by path. It needs the option `statistics`. */
  statistics(): Statistics {
    const { machine, counters, cycle } = this;
    const { nodes, channelsByPath } = this.design.network;
    const channels = [...channelsByPath].map(([path, index]) => {
      const [transfers, stalls] = [counters.channels[index].transfers, counters.channels[index].stalls].map((count) =>
        machine.valueOf(count),
      );
      return [path, { transfers, stalls, idle: cycle - transfers - stalls }];
    });
    const queues = [...counters.queues].map(([index, { sum, peak }]) => [
      nodes[index].path,
      { mean: cycle === 0 ? 0 : machine.valueOf(sum) / cycle, max: machine.valueOf(peak) },
    ]);
    return { channels: Object.fromEntries(channels), queues: Object.fromEntries(queues) };
  }

  private wires(): Probe {
    this.probe ??= this.machine.probe(
      this.design.netlist.channels.flatMap(({ irdy, trdy, data }) => [
        add(irdy, arithmetic('*', trdy, constant(2))),
        data,
      ]),
    );
    if (!this.settled) this.probe.sample();
    this.settled = true;
    return this.probe;
  }
}
