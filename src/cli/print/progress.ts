import { grouped } from '../../model/names';

/** A command that is done sooner shows nothing. */
const DELAY_MS = 500;
const PERIOD_MS = 200;

interface Terminal {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** One line that says how far a long run is. Only a terminal gets it, so logs and pipes stay clean. */
export class Progress {
  private start: number;
  private due: number;
  private last = 0;
  private shown = false;

  constructor(
    private readonly terminal: Terminal = process.stderr,
    private readonly now = (): number => performance.now(),
  ) {
    this.start = now();
    this.due = terminal.isTTY ? this.start + DELAY_MS : Infinity;
  }

  /** A cycle that is no later than the last one begins another run. */
  readonly update = (cycle: number, cycles: number): void => {
    const time = this.now();
    const goesOn = cycle > this.last;
    this.last = cycle;
    if (!goesOn) this.start = time;
    if (time < this.due || !goesOn) return;
    this.due = time + PERIOD_MS;
    this.shown = true;
    const left = Math.ceil((((time - this.start) / cycle) * (cycles - cycle)) / 1000);
    const percent = Math.floor((100 * cycle) / cycles);
    this.terminal.write(`\r\x1b[K${percent}%, ${grouped(cycle)} of ${grouped(cycles)}, ${grouped(left)} s left`);
  };

  /** For work whose length is not known. */
  say(text: string): void {
    if (this.now() < this.due) return;
    this.shown = true;
    this.terminal.write(`\r\x1b[K${text}`);
  }

  /** Does the work, and wipes the line whatever happens. */
  during<T>(work: () => T): T {
    try {
      return work();
    } finally {
      this.clear();
    }
  }

  clear(): void {
    if (this.shown) this.terminal.write('\r\x1b[K');
  }
}
