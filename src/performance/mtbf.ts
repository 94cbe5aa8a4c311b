// The mean time between failures of synchronisers: e^(t / tau) / (window · f_clock · f_data), with t the chain's slack.
import { clocksAround } from '../compile/clocks';
import type { Network } from '../compile/network';
import type { Technology } from '../model/model';
import { configOf } from '../primitives/nodes';
import { synchroniser, type Crossing } from '../primitives/synchroniser';

/** Placeholders of a plausible size. Real ones come from a cell library. */
export const DEFAULT_TECHNOLOGY: Required<Technology> = { tick: 500, tau: 20, window: 30, overhead: 100 };

const SECONDS_PER_YEAR = 365.25 * 24 * 3600;
const UNITS = { years: SECONDS_PER_YEAR, days: 24 * 3600, hours: 3600, s: 1, ms: 1e-3, µs: 1e-6, ns: 1e-9 };

export interface CrossingReliability {
  readonly path: string;
  readonly style: Crossing['style'];
  /** The names of its clocks, if the model has any. */
  readonly from?: string;
  readonly to?: string;
  /** The logarithm to base 10 of the MTBF in seconds, which can outgrow a float. Null if it cannot fail this way. */
  readonly log10Seconds: number | null;
  readonly text: string;
}

export interface Reliability {
  readonly technology: Required<Technology>;
  readonly crossings: readonly CrossingReliability[];
  readonly log10Seconds: number | null;
  readonly text: string;
}

/** Failure rates add. */
function together(logs: readonly number[]): number {
  const worst = logs.reduce((least, log) => Math.min(least, log), Infinity);
  return worst - Math.log10(logs.reduce((sum, log) => sum + 10 ** (worst - log), 0));
}

function describeTime(log: number): string {
  const [unit, seconds] = Object.entries(UNITS).find(([, size]) => log >= Math.log10(size)) ?? ['ns', UNITS.ns];
  const scaled = log - Math.log10(seconds);
  if (scaled < 3) return `${Number((10 ** scaled).toPrecision(2))} ${unit}`;
  const exponent = Math.floor(scaled - Math.log10(0.995));
  return `${(10 ** (scaled - exponent)).toFixed(1)}e${exponent} ${unit}`;
}

/** It takes the worst case, in which a pointer changes in every cycle of the slower clock. */
export function reliabilityOf(network: Network, given: Technology = {}): Reliability {
  const technology = { ...DEFAULT_TECHNOLOGY, ...given };
  const { tick, tau, window, overhead } = technology;
  const crossings = network.nodes.flatMap((node): CrossingReliability[] => {
    const crossing = configOf(node, synchroniser);
    if (!crossing) return [];
    const { style, stages } = crossing;
    const clocks = clocksAround(network, node).map((clock) => network.clocks.at(clock ?? Infinity));
    const facts = { path: node.path, style, from: clocks[0]?.name, to: clocks[1]?.name };
    if (style !== 'asynchronous' || clocks[0] === clocks[1]) {
      const byStyle = style === 'pausible' ? 'the clock waits' : 'a fixed phase';
      const why = clocks[0] === clocks[1] ? 'one clock' : byStyle;
      return [{ ...facts, log10Seconds: null, text: `no failures: ${why}` }];
    }
    const periods = clocks.map((clock) => {
      if (!clock) throw new Error(`Internal error: ${node.path} has a clock on one side only.`);
      return (tick * clock.period) / (clock.dual ? 2 : 1);
    });
    // One chain takes the write pointer to the reader, and one the read pointer to the writer.
    const chains = periods.map((period) => {
      const slack = (stages - 1) * Math.max(0, period - overhead);
      return (slack / tau) * Math.LOG10E + Math.log10((period * Math.max(...periods)) / window) - 12;
    });
    const log10Seconds = together(chains);
    return [{ ...facts, log10Seconds, text: describeTime(log10Seconds) }];
  });
  const fallible = crossings.flatMap((crossing) => crossing.log10Seconds ?? []);
  const log10Seconds = fallible.length > 0 ? together(fallible) : null;
  return {
    technology,
    crossings,
    log10Seconds,
    text: log10Seconds === null ? 'no failures' : describeTime(log10Seconds),
  };
}

export function describeTechnology({ tick, tau, window, overhead }: Required<Technology>): string {
  return `A tick is ${tick} ps, τ is ${tau} ps, the window ${window} ps and the overhead ${overhead} ps.`;
}
