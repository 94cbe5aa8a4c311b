/** Work that pauses now and then with the share of it that is done, so that a page can go on answering. */
export type Steps<Result> = Generator<number, Result, void>;

export function atOnce<Result>(steps: Generator<unknown, Result, void>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

const ITEMS_PER_STEP = 256;

/** Visits every item, with a pause after every few. `share` is what the pauses report. */
export function* each<T>(items: Iterable<T>, share: number, visit: (item: T) => void): Steps<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    count++;
    if (count % ITEMS_PER_STEP === 0) yield share;
  }
}
