// Runs in which to look for a failed assertion, where there are too many states to visit them all.
import type { Design } from '../../compile/compile';
import type { NetworkNode } from '../../compile/network';
import { DEFAULT_SEED } from '../../compile/scenario';
import type { Forcing, Scenario } from '../../model/model';
import { isRandom } from '../../netlist/cell';
import { nextRandom } from '../../sim/random';

const PLAIN_CYCLES = 10_000;
/** Enough for a probe that opens a transaction every few cycles and closes none to pass its default `max`. */
const LONG_CYCLES = 2 ** 18;
const LONG_TRIAL = 32;
const FORCED_CYCLES = [32, 128, 512, 2048];
/** These keep a trial of a large model short, and a scenario small enough for a file. */
const MAX_CELL_CYCLES = 2 ** 25;
const MAX_FORCINGS = 8192;
/** The share of cycles in which a source or a sink is willing. Without one, it keeps to its own rate. */
const RATES = [1, 1, 0.5, 0.1, 0, undefined];

export interface Trial {
  readonly scenario: Scenario;
  readonly cycles: number;
}

/** The sources and sinks that may be willing or not in any cycle. */
export function freeEnds({ network, netlist: { cells } }: Design): NetworkNode[] {
  return network.nodes.filter(
    ({ primitive }, node) => primitive.boundary && cells[node].coins.length > 0 && cells[node].environment,
  );
}

/** The first is the plain run. The others have other seeds, and most hurry or hold up sources and sinks in phases. */
export class Trials {
  count = 0;
  private readonly stream = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);
  private readonly free: readonly string[];
  private readonly hasChance: boolean;

  constructor(private readonly design: Design) {
    this.free = freeEnds(design).map(({ path }) => path);
    this.hasChance = design.netlist.cells.some(isRandom);
  }

  /** Undefined once there is no other run. */
  next(): Trial | undefined {
    const trial = this.count;
    if (!this.hasChance && trial > 1) return undefined;
    this.count++;
    const seed = DEFAULT_SEED + trial;
    if (trial === 0) return { scenario: { seed }, cycles: PLAIN_CYCLES };
    const affordable = Math.ceil(MAX_CELL_CYCLES / this.design.netlist.cells.length);
    if (trial === LONG_TRIAL || !this.hasChance)
      return { scenario: { seed }, cycles: Math.min(LONG_CYCLES, affordable) };
    if (trial % 5 === 0 || this.free.length === 0)
      return { scenario: { seed }, cycles: Math.min(PLAIN_CYCLES, affordable) };
    const cycles = FORCED_CYCLES[trial % FORCED_CYCLES.length];
    const forced = this.forcings(Math.min(cycles, Math.ceil(MAX_FORCINGS / this.free.length)));
    return { scenario: { seed, forced }, cycles: 2 * cycles };
  }

  private forcings(cycles: number): Forcing[] {
    const forced: Forcing[] = [];
    const phase = Math.ceil(cycles / this.pick([1, 2, 4]));
    let rates: (number | undefined)[] = [];
    for (let cycle = 0; cycle < cycles; cycle++) {
      if (cycle % phase === 0) rates = this.free.map(() => this.pick(RATES));
      for (const [k, rate] of rates.entries())
        if (rate !== undefined) forced.push({ cycle, node: this.free[k], oracle: this.random() < rate });
    }
    return forced;
  }

  private random(): number {
    return nextRandom(this.stream, 0) / 2 ** 32;
  }

  private pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.random() * items.length)];
  }
}
