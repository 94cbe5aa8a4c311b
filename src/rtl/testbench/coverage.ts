// How long a testbench's run is and what it gets to compare, so that PASS is not taken for more than it shows.
import { isOffered } from '../../sim/channelState';
import type { Simulation } from '../../sim/simulation';
import { type BoundaryPort, isHandshake, isOutgoingValid } from '../ports/boundary';

/** When a run is made longer for the sake of a first packet, it goes on for so many cycles after that. */
const CYCLES_AFTER_FIRST = 200;

export class Coverage {
  /** The length of the recorded run. */
  cycles = 0;
  /** The valid signal of each output channel. */
  private readonly outputs: readonly BoundaryPort[];
  /** Those of `outputs` whose channels carry data. */
  private readonly carrying: readonly BoundaryPort[];
  private readonly firstOffers = new Map<BoundaryPort, number>();

  /** The run lasts `least` cycles, or up to `most` if it takes that to see a packet. */
  constructor(
    ports: readonly BoundaryPort[],
    private readonly least: number,
    private readonly most: number,
  ) {
    const dataPorts = ports.filter((port) => !isHandshake(port));
    const withData = new Set(dataPorts.map(({ channel }) => channel));
    this.outputs = ports.filter(isOutgoingValid);
    this.carrying = this.outputs.filter(({ channel }) => withData.has(channel));
  }

  /** Runs the simulation, and gives a line for each of its cycles. */
  record(simulation: Simulation, lineOf: (cycle: number) => string): string[] {
    const lines: string[] = [];
    const step = (): void => {
      for (const port of this.outputs)
        if (!this.firstOffers.has(port) && isOffered(simulation.state(port.channel)))
          this.firstOffers.set(port, lines.length);
      lines.push(lineOf(lines.length));
      simulation.run(1);
    };
    while (lines.length < this.least) step();
    while (lines.length < this.most && this.outputs.length > 0 && !this.hasSeenPacket()) step();
    const waited = lines.length > this.least && this.hasSeenPacket();
    this.cycles = waited ? Math.min(this.most, lines.length + CYCLES_AFTER_FIRST) : this.least;
    while (lines.length < this.cycles) step();
    return lines.slice(0, this.cycles);
  }

  /** The valid signals of the outputs that offer nothing in the recorded run. */
  unused(): string[] {
    return this.outputs
      .filter((port) => (this.firstOffers.get(port) ?? Infinity) >= this.cycles)
      .map(({ name }) => name);
  }

  /** The statement that warns of a run without packets, if this is one. */
  warning(): string[] {
    if (this.hasSeenPacket()) return [];
    const packet = this.carrying.length > 0 ? 'packet with data' : 'packet';
    return [warningStatement(`no ${packet} reaches an output in this run, so none was compared.`)];
  }

  /** Tokens count only in a design that gives out nothing else. */
  private hasSeenPacket(): boolean {
    const wanted = this.carrying.length > 0 ? this.carrying : this.outputs;
    return wanted.some((port) => this.firstOffers.has(port));
  }
}

/** It goes to standard error, so that standard output has only the verdict. */
export function warningStatement(text: string): string {
  return `$fdisplay(32'h8000_0002, "WARNING: ${text}");`;
}
