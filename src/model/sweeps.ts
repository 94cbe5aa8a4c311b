// The results of sweeps, as a model keeps them. See docs/sweeps.md.

type Values = Readonly<Record<string, number>>;

/** One design's curves, and the settings with which a point can be run again. */
export interface StoredSweep {
  readonly name: string;
  /** The fingerprint of the model that was swept. */
  readonly circuit: string;
  readonly cycles: number;
  readonly warmup: number;
  readonly seed: number;
  /** What stood in place of the model's own values at every point. */
  readonly set?: Values;
  /** The parameter along the curves, if it is not the load. */
  readonly along?: string;
  readonly probe?: string;
  readonly scale?: boolean;
  readonly class?: string;
  readonly unit?: 'tick';
  readonly points: readonly StoredPoint[];
}

/** The 50th, 90th and 99th percentiles of a latency, and its maximum. */
export type StoredPercentiles = readonly [p50: number, p90: number, p99: number, max: number];

/** A figure that is unknown is left out, and so is an outcome that does not apply. */
export interface StoredPoint {
  readonly set?: Values;
  readonly offered: number;
  readonly accepted: number;
  readonly latency?: number;
  readonly margin?: number;
  readonly predicted?: number;
  readonly packets: number;
  readonly percentiles?: StoredPercentiles;
  readonly transactions?: readonly [throughput: number, bandwidth: number, open: number];
  readonly classes?: readonly StoredClass[];
  readonly saturated?: boolean;
  readonly deadlock?: boolean;
  readonly stuck?: boolean;
  readonly failed?: boolean;
  readonly note?: string;
  readonly responseFlits?: number;
  readonly retimed?: boolean;
}

export interface StoredClass {
  readonly name: string;
  readonly packets: number;
  readonly latency?: number;
  readonly percentiles?: StoredPercentiles;
}
