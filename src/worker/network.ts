import type { Model } from '../model/model';
import { generateWithNotes } from '../noc/generate/generate';
import { regenerate } from '../noc/regenerate/regenerate';
import { Sweeper, type Sweep, type SweepPoint, type Task } from '../noc/sweep/sweep';

let sweeper: Sweeper;

/** Networks on chip. A sweep has one of these on each core. */
export const network = {
  generate: generateWithNotes,
  regenerate,
  begin(sweep: Sweep): void {
    sweeper = new Sweeper(sweep);
  },
  measure: (task: Task): SweepPoint => sweeper.run(task),
  detailsOf: (sweep: Sweep, task: Task): SweepPoint => new Sweeper({ ...sweep, detail: true }).run(task),
  runOf: (sweep: Sweep, task: Task): Model => new Sweeper(sweep).modelOf(task),
};
