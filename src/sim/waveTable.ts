// A few cycles of some signals in full, for figures and exports.
import type { Design } from '../compile/compile';
import type { Network } from '../compile/network';
import { InputError } from '../model/errors';
import { valueText, type TracedRow } from '../model/machineSignals';
import type { Packet, WaveRow } from '../model/model';
import { grouped } from '../model/names';
import { timeUnit } from '../model/time';
import type { Bar } from './bars/bar';
import { barsOf, startStretch } from './bars/record';
import { levelsNow, levelsOf } from './levels';
import { machineSignalsAt, valueNow } from './machineSignals';
import type { Simulation } from './simulation';

/** More than this makes no figure that anyone can read. */
const MAX_TABLE_CYCLES = 2000;

export interface TableRow {
  readonly row: TracedRow;
  /** By cycle: a channel's state, a queue's occupancy, or the halves of the tick for which a clock is high. A group has none. */
  readonly values: readonly number[];
  readonly packets: readonly (Packet | undefined)[];
  readonly capacity?: number;
  /** Of a part of a machine, by cycle. There is none where no rule fires. */
  readonly texts?: readonly (string | undefined)[];
  /** Of a probe. Its `values` are how many are open. */
  readonly bars?: readonly Bar[];
  /** On a self-timed channel, by cycle: its request in bit 0 and, if it has one, its acknowledge in bit 1. */
  readonly levels?: { readonly values: readonly number[]; readonly acknowledged: boolean };
}

/** Every value of some rows, over a few cycles. */
export interface WaveTable {
  readonly from: number;
  readonly cycles: number;
  readonly rows: readonly TableRow[];
}

/** The row of a whole bundle becomes a folded row for each member. */
function withMembersApart({ channelsByPath }: Network, row: WaveRow): WaveRow[] {
  if (row.channel === undefined || channelsByPath.has(row.channel)) return [row];
  const members = [...channelsByPath.keys()].filter((path) => path.startsWith(`${row.channel}:`));
  return members.map((channel) => ({ ...row, channel, compact: true }));
}

/** The row of a machine becomes a row for each part that it shows. */
function withPartsApart(design: Design, row: WaveRow): TracedRow[] {
  if (row.machine === undefined) return [row];
  const signals = machineSignalsAt(design, row.machine);
  return signals.slice(0, row.compact ? 1 : undefined).map(({ part }) => ({ ...row, part }));
}

/** Runs the simulation on. Rows of what does not exist are left out. */
export function recordWaves(simulation: Simulation, wanted: readonly WaveRow[], cycles: number): WaveTable {
  if (cycles < 1 || cycles > MAX_TABLE_CYCLES)
    throw new InputError(
      `A figure of waves holds 1 to ${grouped(MAX_TABLE_CYCLES)} ${timeUnit(simulation.design.network)}s, and this range has ${grouped(Math.max(0, cycles))}. A VCD file holds any number.`,
    );
  const { network, netlist } = simulation.design;
  const queues = simulation.queuesByPath();
  const tracks = wanted
    .flatMap((row) => withMembersApart(network, row))
    .flatMap((row) => withPartsApart(simulation.design, row))
    .flatMap((row) => {
      const signal = machineSignalsAt(simulation.design, row.machine ?? '').find(({ part }) => part === row.part);
      const channel = network.channelsByPath.get(row.channel ?? '');
      const queue = queues.get(row.queue ?? '');
      const clock = netlist.clocks.find((_, k) => network.clocks[k].name === row.clock);
      const tracker = simulation.probes.find(({ probe }) => probe.path === row.probe);
      if ((row.group ?? channel ?? queue ?? clock ?? signal ?? tracker) === undefined) return [];
      const wires = channel === undefined ? undefined : levelsOf(simulation.design, channel);
      const levels = wires && { wires, values: [] as number[], acknowledged: wires.acknowledge !== undefined };
      const capacity = queue === undefined ? undefined : simulation.bufferAt(queue).capacity;
      return {
        row,
        channel,
        queue,
        clock,
        levels,
        capacity,
        signal,
        tracker,
        texts: signal && ([] as (string | undefined)[]),
        values: [] as number[],
        packets: [] as (Packet | undefined)[],
      };
    });
  const from = simulation.cycle;
  const trackers = new Set(tracks.flatMap(({ tracker }) => tracker ?? []));
  const finishes = Array.from(trackers, (tracker) => ({ tracker, finish: startStretch(tracker) }));
  for (; simulation.cycle < from + cycles; simulation.run(1)) {
    for (const { row, channel, queue, clock, levels, signal, tracker, texts, values, packets } of tracks) {
      if (signal) texts?.push(valueText(valueNow(simulation, signal.net), signal.labels, row.radix) || undefined);
      levels?.values.push(levelsNow(simulation, levels.wires));
      if (clock) values.push(simulation.sample(clock.level));
      else if (tracker) values.push(tracker.size);
      else if (queue !== undefined) values.push(simulation.occupancy(queue));
      else if (channel !== undefined) {
        values.push(simulation.state(channel));
        packets.push(simulation.packet(channel));
      }
    }
  }
  const extent = { from, to: from + cycles, horizon: from + cycles };
  const bars = new Map(
    finishes.map(({ tracker, finish }) => [tracker, barsOf(tracker, [finish()], extent, timeUnit(network))]),
  );
  return {
    from,
    cycles,
    rows: tracks.map(({ row, values, packets, capacity, levels, texts, tracker }) => ({
      row,
      ...(tracker && { bars: bars.get(tracker) }),
      ...(texts && { texts }),
      values,
      packets,
      capacity,
      levels: levels && { values: levels.values, acknowledged: levels.acknowledged },
    })),
  };
}

/** The stretches in which a value stays the same. */
export function stretches<T>(values: readonly T[]): { value: T; start: number; end: number }[] {
  const found: { value: T; start: number; end: number }[] = [];
  values.forEach((value, k) => {
    if (k > 0 && value === values[k - 1]) found[found.length - 1].end++;
    else found.push({ value, start: k, end: k + 1 });
  });
  return found;
}

/** A channel's two control wires, by cycle, under their names. A wire of events has only one. */
export function controlWires({ values, levels }: TableRow): [name: string, high: boolean[]][] {
  const names = levels ? ['request', 'acknowledge'].slice(0, levels.acknowledged ? 2 : 1) : ['valid', 'ready'];
  return names.map((name, bit) => [name, (levels?.values ?? values).map((value) => ((value >> bit) & 1) === 1)]);
}

/** A clock's level in each half of each tick. */
export function halfTicks({ values }: TableRow): boolean[] {
  return values.flatMap((level) => [level > 0, level > 1]);
}
