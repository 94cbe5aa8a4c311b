import { Job, scan, type Work } from '../debug/work';
import { VcdWriter } from '../export/waves/vcd';
import type { Timeline } from '../sim/timeline';
import type { CycleRange, VcdChunk } from './messages';

/** A VCD file that is handed over in pieces, so that the worker never holds all of it. */
export class VcdExport {
  private readonly job: Job<void>;
  private text = '';

  constructor(timeline: Timeline, range: CycleRange) {
    this.job = new Job(timeline, this.write(timeline, range));
  }

  read(keepGoing: () => boolean): VcdChunk {
    const complete = this.job.resume(keepGoing) !== undefined;
    const { text } = this;
    this.text = '';
    return { text, reached: this.job.reached, complete };
  }

  private *write(timeline: Timeline, { from, to }: CycleRange): Work<void> {
    const writer = new VcdWriter(timeline.simulation);
    this.text += writer.header();
    yield* scan(timeline, from, to, () => {
      this.text += writer.cycle();
    });
    this.text += writer.timestamp();
  }
}
