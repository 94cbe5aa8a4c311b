// Rates from the engine: exactly where its state repeats, and otherwise as an estimate.
import { Unfinished, type Budget } from '../analysis/budget';
import type { Design } from '../compile/compile';
import { rateOf, type Rate } from '../graph/ratio';
import { grouped, plural } from '../model/names';
import { timeUnit } from '../model/time';
import { CellBuilder } from '../netlist/builder';
import { bufferOf } from '../netlist/cell';
import { add } from '../netlist/logic';
import { inputsOf, type Memory, type Net, type Register } from '../netlist/netlist';
import { link } from '../primitives/link';
import { isKind } from '../primitives/nodes';
import { Runtime } from '../sim/runtime';
import { DEFAULT_SEED, type Simulation } from '../sim/simulation';
import { bytesOf, entryBytes } from '../sim/wasm/memoryMap';

export interface RunOptions {
  readonly seed?: number;
  /** How long to simulate, if it comes to that. */
  readonly cycles?: number;
}

const LONGEST_PERIOD = 2 ** 22;
const BATCHES = 32;
/** Student's t at 97.5% for one degree of freedom fewer than there are batches. */
const T_QUANTILE = 2.04;
/** Runs are as long as this many steps of one primitive allow, within the limits. */
const WORK = 2e8;
/** The clock is read after so many steps of one primitive. */
const WORK_PER_SLICE = 1e6;
const SHORTEST_RUN = 20_000;
const LONGEST_RUN = 1_000_000;

function counting(
  { netlist }: Design,
  events: readonly Net[],
  seed: number,
): { runtime: Runtime; count(event?: number): number } {
  const builder = new CellBuilder('');
  const counters = events.map((event, k) => {
    const counter = builder.counter(`count${k}`, 2 ** 48);
    builder.update(counter, add(counter, event));
    return counter;
  });
  const runtime = new Runtime([...netlist.cells, builder.cell], seed);
  return { runtime, count: (event = 0) => runtime.valueOf(counters[event]) };
}

function runLength({ netlist }: Design): number {
  return Math.max(SHORTEST_RUN, Math.min(LONGEST_RUN, Math.floor(WORK / netlist.cells.length)));
}

/** Says whether it ran them all before time was up. */
function runInTime({ netlist }: Design, runtime: Runtime, cycles: number, budget: Budget): boolean {
  const slice = Math.ceil(WORK_PER_SLICE / netlist.cells.length);
  const end = runtime.cycle + cycles;
  while (runtime.cycle < end) {
    if (!budget.proceed(() => `${timeUnit(netlist)} ${grouped(runtime.cycle)}`)) return false;
    runtime.run(Math.min(slice, end - runtime.cycle));
  }
  return true;
}

/** In how many cycles of a run each bit is 1. Undefined if time runs out. */
export function countEvents(
  design: Design,
  events: readonly Net[],
  budget: Budget,
  { seed = DEFAULT_SEED, cycles = runLength(design) }: RunOptions,
): number[] | undefined {
  const { runtime, count } = counting(design, events, seed);
  if (!runInTime(design, runtime, cycles, budget)) return undefined;
  return events.map((_, k) => count(k));
}

function isChance(net: Net): boolean {
  if (net.op === 'coin') return net.rate > 0 && net.rate < 1;
  return net.op === 'register' && Boolean(net.draws);
}

/** The nets whose values in earlier cycles decide it. */
function earlierInputsOf(net: Net): (Net | undefined)[] {
  if (net.op === 'register') return [net.next, net.enable];
  return net.op === 'read' ? Object.values(net.memory.write ?? {}) : [];
}

/** A table that nothing writes is no part of the state. */
function stateBytesOf(part: Register | Memory): number {
  if ('op' in part) return bytesOf(part);
  return part.write ? part.depth * entryBytes(part) : 0;
}

/** The state that can ever affect a net, unless chance can. Payloads that nothing reads are no part of it. */
function influencesOn(target: Net): Set<Register | Memory> | undefined {
  const nets = new Set([target]);
  const state = new Set<Register | Memory>();
  for (const net of nets) {
    if (isChance(net)) return undefined;
    if (net.op === 'register') state.add(net);
    if (net.op === 'read') state.add(net.memory);
    for (const input of [...inputsOf(net), ...earlierInputsOf(net)]) if (input) nets.add(input);
  }
  return state;
}

/** Queues are compared by their contents: their pointers could take far longer to line up. */
function comparer(
  { network, netlist }: Design,
  runtime: Pick<Runtime, 'indexOf'>,
  state: Set<Register | Memory>,
): (a: Uint32Array, b: Uint32Array) => boolean {
  const rings = netlist.cells.flatMap((cell, node) => {
    // The period that is reported includes that of a link's pointers.
    if (isKind(network.nodes[node], link)) return [];
    const buffer = bufferOf(cell);
    if (!buffer) return [];
    const { capacity, count, head, tail, slots } = buffer;
    if (!head || !tail || !slots || !state.has(slots)) return [];
    for (const part of [head, tail, slots]) state.delete(part);
    return {
      capacity,
      count: runtime.indexOf(count),
      head: runtime.indexOf(head),
      start: runtime.indexOf(slots),
      size: entryBytes(slots) / 4,
    };
  });
  const words = [...state].flatMap((part) => {
    const bytes = stateBytesOf(part);
    return Array.from({ length: bytes / 4 }, (_, k) => runtime.indexOf(part) + k);
  });
  return (a, b) =>
    words.every((word) => a[word] === b[word]) &&
    rings.every(({ capacity, count, head, start, size }) => {
      const at = (own: Uint32Array, k: number): number => own[start + ((own[head] * size + k) % (capacity * size))];
      for (let k = 0; k < a[count] * size; k++) if (at(a, k) !== at(b, k)) return false;
      return true;
    });
}

/** Brent's search for a repeated state. It gives up if chance matters, if the period is very long, or after half the time. */
export function findPeriod(
  design: Design,
  channel: number,
  budget: Budget,
): { rate: Rate; length: number } | undefined {
  const state = influencesOn(design.netlist.channels[channel].xfer);
  if (!state) return undefined;
  budget.begin('Looking for a repeated state');
  const { runtime, count } = counting(design, [design.netlist.channels[channel].xfer], DEFAULT_SEED);
  const same = comparer(design, runtime, state);
  const longest = Math.min(LONGEST_PERIOD, WORK / design.netlist.cells.length);
  const timeToSimulate = budget.secondsLeft / 2;
  const goesOn = (): boolean =>
    budget.proceed(() => `${timeUnit(design.network)} ${grouped(runtime.cycle)}`) &&
    budget.secondsLeft >= timeToSimulate;
  for (let reach = 16; reach <= longest; reach *= 2) {
    const saved = runtime.save();
    const before = count();
    for (let length = 1; length <= reach; length++) {
      runtime.run(1);
      if (same(saved, runtime.live)) return { rate: rateOf(count() - before, length), length };
      if (length % 1024 === 0 && !goesOn()) return undefined;
    }
  }
  return undefined;
}

/** Whether the run comes back to a state, within about so many cycles, with no transfer and no chance on the way. */
export function repeatsWithoutTransfer(
  simulation: Simulation,
  channel: number,
  cycles: number,
  budget: Budget,
): boolean {
  const { xfer } = simulation.design.netlist.channels[channel];
  const state = influencesOn(xfer);
  if (!state) return false;
  const same = comparer(simulation.design, simulation, state);
  const readout = simulation.readout([xfer]);
  const start = simulation.save();
  try {
    for (let reach = 16; reach <= cycles && !budget.expired; reach *= 2) {
      const saved = simulation.save();
      for (let length = 1; length <= reach; length++) {
        readout.sample();
        if (readout.integer(0) === 1) return false;
        simulation.run(1);
        if (same(saved, simulation.live)) return true;
      }
    }
    return false;
  } finally {
    simulation.restore(start);
  }
}

/** The method of batch means, after a warm-up of an eighth of the run. */
export function measure(
  design: Design,
  channel: number,
  budget: Budget,
  { seed = DEFAULT_SEED, cycles = runLength(design) }: RunOptions,
): { rate: Rate; interval: [number, number]; cycles: number; stopped: boolean } {
  budget.begin('Simulating');
  const { runtime, count } = counting(design, [design.netlist.channels[channel].xfer], seed);
  const length = Math.max(1, Math.ceil(cycles / BATCHES));
  const run = (count: number): void => {
    if (runInTime(design, runtime, count, budget)) return;
    const reached = plural(runtime.cycle, timeUnit(design.network));
    throw new Unfinished(
      `Time ran out after ${reached} of the simulation, so there is no rate. Allow more time, or a shorter run.`,
    );
  };
  run((length * BATCHES) / 8);
  const counts = Array.from({ length: BATCHES }, () => {
    const before = count();
    run(length);
    return count() - before;
  });
  const total = counts.reduce((a, b) => a + b);
  const mean = total / BATCHES;
  const variance = counts.reduce((sum, own) => sum + (own - mean) ** 2, 0) / (BATCHES - 1);
  // Batches that all agree still leave the rate open by a packet over the run.
  const margin = Math.max(T_QUANTILE * Math.sqrt(variance / BATCHES), 1 / BATCHES);
  return {
    rate: rateOf(total, length * BATCHES),
    interval: [Math.max(0, (mean - margin) / length), Math.min(1, (mean + margin) / length)],
    cycles: length * BATCHES,
    // One empty batch is no accident where the others carry many packets.
    stopped: counts.slice(mean > 50 ? -1 : -BATCHES / 4).every((own) => own === 0),
  };
}
