// How long an analysis may take, and how it reports its progress.
import { InputError } from '../model/errors';

/** An analysis has met its limits before it had any result. */
export class Unfinished extends InputError {}

export interface Progress {
  readonly stage: string;
  /** How far the stage has come, such as `40,000 states`. */
  readonly detail?: string;
}

export type OnProgress = (progress: Progress) => void;

/** How long an analysis searches, unless it is told otherwise. */
export const DEFAULT_SECONDS = 60;
const REPORT_EVERY_MS = 100;

/** The time that an analysis has, and where its progress goes. */
export class Budget {
  private readonly deadline: number;
  private stage = '';
  private reported = 0;

  constructor(
    seconds = Infinity,
    private readonly onProgress?: OnProgress,
  ) {
    this.deadline = performance.now() + 1000 * seconds;
  }

  get expired(): boolean {
    return performance.now() >= this.deadline;
  }

  get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  begin(stage: string): void {
    this.stage = stage;
    this.onProgress?.({ stage });
  }

  /** Reports now and then, and says whether there is time to go on. */
  proceed(detail: () => string): boolean {
    const now = performance.now();
    if (now - this.reported >= REPORT_EVERY_MS) {
      this.reported = now;
      this.onProgress?.({ stage: this.stage, detail: detail() });
    }
    return now < this.deadline;
  }
}
