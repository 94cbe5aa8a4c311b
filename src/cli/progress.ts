import { grouped } from '../model/names';

/** A command that is done sooner shows nothing. */
const DELAY_MS = 500;
const PERIOD_MS = 200;

interface Terminal {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** One line that says how far a long run is. Only a terminal gets it, so logs and pipes stay clean. */
export class Progress {
  private readonly start: number;
  private due: number;
  private shown = false;

  constructor(
    private readonly cycles: number,
    private readonly terminal: Terminal = process.stderr,
    private readonly now = (): number => performance.now(),
  ) {
    this.start = now();
    this.due = terminal.isTTY ? this.start + DELAY_MS : Infinity;
  }

  update(cycle: number): void {
    const time = this.now();
    if (time < this.due || cycle === 0) return;
    this.due = time + PERIOD_MS;
    this.shown = true;
    const left = Math.ceil((((time - this.start) / cycle) * (this.cycles - cycle)) / 1000);
    const percent = Math.floor((100 * cycle) / this.cycles);
    this.terminal.write(
      `\r\x1b[K${percent}%, cycle ${grouped(cycle)} of ${grouped(this.cycles)}, ${grouped(left)} s left`,
    );
  }

  clear(): void {
    if (this.shown) this.terminal.write('\r\x1b[K');
  }
}
