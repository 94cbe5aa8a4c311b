// From the rows of the wave panel to the signals of a run, and from their waves to what the panel draws.
import type { Network } from '../compile/network';
import type { WaveRow } from '../model/model';
import { bufferOf } from '../netlist/cell';
import { decodePacket } from '../packets/layout';
import { levelsNow, levelsOf } from '../sim/levels';
import type { Simulation } from '../sim/simulation';
import type { Signal, Wave } from '../sim/waves';
import type { RowWave } from './messages';

/** `queues` has the node of each queue, by path. A row that names nothing in the network has no signal. */
export function signalOf(network: Network, queues: ReadonlyMap<string, number>, row: WaveRow): Signal | undefined {
  const clock = network.clocks.findIndex(({ name }) => name === row.clock);
  if (clock >= 0) return { kind: 'clock', index: clock };
  if (row.channel !== undefined) {
    const channel = network.channelsByPath.get(row.channel);
    return channel === undefined ? undefined : { kind: 'channel', index: channel };
  }
  const queue = queues.get(row.queue ?? '');
  return queue === undefined ? undefined : { kind: 'queue', index: queue };
}

export function rowWave(simulation: Simulation, { kind, index }: Signal, { low, high, words }: Wave): RowWave {
  const { layouts, netlist } = simulation.design;
  if (kind === 'clock') return { low, high, now: simulation.sample(netlist.clocks[index].level) };
  if (kind === 'queue')
    return { low, high, capacity: bufferOf(netlist.cells[index])?.capacity, now: simulation.occupancy(index) };
  const levels = levelsOf(simulation.design, index);
  return {
    low,
    high,
    now: simulation.state(index),
    levels: levels && { now: levelsNow(simulation, levels), acknowledged: levels.acknowledge !== undefined },
    packet: simulation.packet(index),
    packets: words?.map((word) => (word === undefined ? undefined : decodePacket(layouts[index], word))),
  };
}
