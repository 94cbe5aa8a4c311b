// The packets that a network holds without any traffic, such as a state that goes round a loop.
import type { Design } from '../compile/compile';
import { bufferOf } from '../netlist/cell';
import { readerOf } from '../compile/channelEnds';
import type { Simulation } from '../sim/simulation';
import { type Terminals, channelsToSinks } from './terminals';

/** The packets that start on the traffic's ways to a sink. */
export function initialPackets({ network, netlist }: Design, terminals: Terminals): number {
  let total = 0;
  for (const channel of channelsToSinks(network, terminals)) {
    const buffer = bufferOf(netlist.cells[readerOf(network, channel)]);
    if (buffer && terminals.channels.has(channel)) total += Number(buffer.count.init);
  }
  return total;
}

export class Residents {
  /** Whether any packet stays. */
  readonly exist: boolean;
  /** The queues that traffic can enter: those on a way to a sink, and those whose packets end at a join. */
  private readonly passages: readonly number[];
  private readonly stores: readonly number[];
  /** What stays in each passage, and in the stores together, since a state may rest in any of them. */
  private readonly inPassages: readonly number[];
  private readonly inStores: number;

  /** The simulation is in cycle 0. `settle` runs it without traffic until nothing more leaves. */
  constructor(
    private readonly simulation: Simulation,
    terminals: Terminals,
    settle: () => void,
  ) {
    const { network } = simulation.design;
    const inputOf = (queue: number): number => network.nodes[queue].inputs[0];
    const leadsOut = channelsToSinks(network, terminals);
    const queues = simulation.queues.filter((queue) => terminals.channels.has(inputOf(queue)));
    this.passages = queues.filter((queue) => leadsOut.has(inputOf(queue)));
    this.stores = queues.filter((queue) => !leadsOut.has(inputOf(queue)));
    const startsEmpty = this.packetsIn(queues) === 0;
    if (!startsEmpty) settle();
    this.exist = this.packetsIn(queues) > 0;
    this.inPassages = this.passages.map((queue) => simulation.occupancy(queue));
    this.inStores = this.packetsIn(this.stores);
  }

  /** The packets that are now on a way to a sink. */
  onTheirWay(): number {
    return this.packetsIn(this.passages);
  }

  /** Whether all traffic has left the queues. */
  areAlone(): boolean {
    const isClear = (queue: number, k: number): boolean => this.simulation.occupancy(queue) <= this.inPassages[k];
    return this.passages.every(isClear) && this.packetsIn(this.stores) <= this.inStores;
  }

  private packetsIn(queues: readonly number[]): number {
    return queues.reduce((total, queue) => total + this.simulation.occupancy(queue), 0);
  }
}
