// A point is measured in batches. Their spread gives a confidence interval, and their trend shows saturation.

export const BATCHES = 20;
/** Student's t for 95% and one degree of freedom less than there are batches. */
const T_95 = 2.093;

/** The first cycle after each batch. */
export function batchEnds(warmup: number, cycles: number): number[] {
  return Array.from({ length: BATCHES }, (_, k) => warmup + Math.round((cycles * (k + 1)) / BATCHES));
}

/** Running totals: of what has been timed, and of its time. */
export interface Timed {
  readonly time: number;
  readonly count: number;
}

/** The ratio of the totals, with a confidence interval from its spread. There is a mark at each end of each batch. */
export function meanOf(marks: readonly Timed[]): [mean: number, margin: number] {
  const batches = marks.slice(1).map((end, k) => [end.time - marks[k].time, end.count - marks[k].count]);
  const [waited, packets] = [0, 1].map((side) => batches.reduce((total, batch) => total + batch[side], 0));
  const mean = waited / packets;
  const variance = batches.reduce((total, [time, count]) => total + (time - mean * count) ** 2, 0) / (BATCHES - 1);
  return [mean, (T_95 * Math.sqrt(variance * BATCHES)) / packets];
}

/** Bursts pile packets up too, but only for a while, so the growth must be steady and outweigh every fall. */
function grows(levels: readonly number[], least: number): boolean {
  const growth = levels[BATCHES] - levels[0];
  const early = levels[BATCHES / 2] - levels[0];
  const fall = Math.max(...levels.map((level, k) => Math.max(...levels.slice(0, k + 1)) - level));
  return growth > least && growth > 4 * fall && Math.min(early, growth - early) > growth / 5;
}

/** Whether what is pending piles up for good, by 1% of all that the sources have created. */
export function pilesUp(pending: readonly number[], created: number, sources: number): boolean {
  return grows(pending, Math.max(created / 100, 8 + sources));
}

/** Whether packets pile up, all together or at one source by 10% of its share. */
export function fallsBehind(
  pending: readonly number[],
  backlogs: readonly (readonly number[])[],
  created: number,
): boolean {
  const sources = backlogs[0].length;
  return (
    pilesUp(pending, created, sources) ||
    backlogs[0].some((_, source) =>
      grows(
        backlogs.map((own) => own[source]),
        Math.max(created / sources / 10, 50),
      ),
    )
  );
}
