// The ticks and the scale of a linear axis.

/** The least of 1, 2 or 5 times a power of ten that is no less than `rough`. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = [1, 2, 5].find((each) => each * power >= rough) ?? 10;
  return factor * power;
}

/** Round values that span `least` to `most`, in about `room` steps. */
export function ticksFor(least: number, most: number, room: number): number[] {
  const step = roundStep((most - least || 1) / Math.max(2, room));
  const first = Math.floor(least / step);
  const count = Math.max(1, Math.ceil(most / step - 1e-9) - first);
  return Array.from({ length: count + 1 }, (_, k) => Number(((first + k) * step).toPrecision(10)));
}

/** Maps the span of the ticks to the pixels `from` to `to`. A value beyond the last tick stands on it. */
export function scaleOf(ticks: readonly number[], from: number, to: number): (value: number) => number {
  const first = ticks[0];
  const span = ticks[ticks.length - 1] - first;
  return (value) => {
    const share = Math.min(1, (value - first) / span);
    return Math.round(10 * (from + (to - from) * share)) / 10;
  };
}
