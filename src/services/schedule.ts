// A static schedule in place of the handshakes.
import type { Settings } from '../compile/compile';
import type { Model } from '../model/model';
import { analyseSchedule, type Schedule } from '../performance/schedule';
import type { TimeLimit } from './timeLimit';

export type { Schedule };

/** Half a schedule is of no use, so there is nothing to sum up when the time is over. */
const NO_GRACE = 0;

export function findSchedule(model: Model, limit: TimeLimit, settings?: Settings): Schedule {
  return limit.run((budget) => analyseSchedule(model, settings, budget), NO_GRACE);
}
