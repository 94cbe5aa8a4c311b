// From the rows of the wave panel to the signals of a run, and from their waves to what the panel draws.
import type { Design } from '../compile/compile';
import type { TracedRow } from '../model/machineSignals';
import { bufferOf } from '../netlist/cell';
import { decodePacket } from '../packets/layout';
import { levelsNow, levelsOf } from '../sim/levels';
import { machineSignalsAt, valueNow } from '../sim/machineSignals';
import type { Simulation } from '../sim/simulation';
import { isWide, type Signal, type Wave } from '../sim/waves';
import type { RowWave } from './messages';

/** `queues` has the node of each queue, by path. A row that names nothing in the network has no signal. */
export function signalOf(design: Design, queues: ReadonlyMap<string, number>, row: TracedRow): Signal | undefined {
  const { network } = design;
  if (row.machine !== undefined) {
    const found = machineSignalsAt(design, row.machine).find(({ part }) => part === row.part);
    return found && { kind: 'value', ...found };
  }
  if (row.probe !== undefined) {
    const index = network.probes.findIndex(({ path }) => path === row.probe);
    return index < 0 ? undefined : { kind: 'open', index };
  }
  const clock = network.clocks.findIndex(({ name }) => name === row.clock);
  if (clock >= 0) return { kind: 'clock', index: clock };
  if (row.channel !== undefined) {
    const channel = network.channelsByPath.get(row.channel);
    return channel === undefined ? undefined : { kind: 'channel', index: channel };
  }
  const queue = queues.get(row.queue ?? '');
  return queue === undefined ? undefined : { kind: 'queue', index: queue };
}

/** A probe's row needs a second signal. */
export function failuresOf(signal: Signal): Signal[] {
  return signal.kind === 'open' ? [{ kind: 'failures', index: signal.index }] : [];
}

/** `next` is the wave after the signal's own, which for a probe is that of its failures. */
export function rowWave(
  simulation: Simulation,
  signal: Signal,
  [{ low, high, words }, next]: readonly Wave[],
): RowWave {
  if (signal.kind === 'value') {
    const { net, labels } = signal;
    return { low, high, now: 0, value: { now: valueNow(simulation, net), labels, isWide: isWide(net), words } };
  }
  const { kind, index } = signal;
  const { layouts, netlist } = simulation.design;
  if (kind === 'open') {
    const failing = [...next.high.keys()].filter((column) => next.high[column] > 0);
    return { low, high, now: simulation.probes[index].size, transactions: { failing } };
  }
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
