// Looks for a cycle, forwards or back.
import { or } from '../netlist/logic';
import type { Timeline } from '../sim/timeline';
import type { Watch } from './conditions';
import { staysForEver } from './forever';
import { scan, scanBack, type Work } from './work';

const DEFAULT_PATIENCE = 10_000;
/** A proof costs as much as thousands of cycles, so one is tried after this many, and then after twice as many. */
const FIRST_PROOF = 64;

export interface Finding {
  /**
   * - `found`: the condition holds in `cycle`. For a standstill, it is proved that nothing moves from `cycle` on.
   * - `quiet`: nothing has moved from `cycle` on for as long as the search was patient. Whether it lasts is unknown.
   * - `never`: it is proved that the condition holds in no cycle after `cycle`.
   * - `lasting`: the condition came to hold in `cycle`, before the search began, and it is proved that what began
   *   there never ends: the channel stays stalled, the queue full, or the condition true.
   * - `assertion`: an assertion fails in `cycle`, before the condition holds.
   * - `none`: the condition does not hold up to `cycle`, where the search ends.
   */
  readonly outcome: 'found' | 'quiet' | 'never' | 'lasting' | 'assertion' | 'none';
  readonly cycle: number;
}

export interface Bounds {
  /** The search looks at the cycles after this one. */
  readonly from: number;
  /** The last cycle to look at. */
  readonly end?: number;
  readonly stopAtAssertions?: boolean;
}

/** Shows `look` each cycle from `start` on, until it has a finding. */
function* search(
  timeline: Timeline,
  start: number,
  bounds: Bounds,
  look: (cycle: number) => Finding | undefined,
): Work<Finding> {
  const { from, end = Infinity, stopAtAssertions } = bounds;
  let finding: Finding | undefined;
  yield* scan(timeline, start, end + 1, (cycle) => {
    finding = look(cycle);
    if (!finding && stopAtAssertions && cycle > from && timeline.simulation.violates())
      finding = { outcome: 'assertion', cycle };
    return finding !== undefined;
  });
  return finding ?? { outcome: 'none', cycle: Math.max(from, end) };
}

export function* findNext(timeline: Timeline, watch: Watch, bounds: Bounds): Work<Finding> {
  const { from } = bounds;
  const test = watch.start();
  let proofAfter = FIRST_PROOF;
  const finding = yield* search(timeline, Math.max(0, from + 1 - watch.memory), bounds, (cycle) => {
    if (test.holds() && cycle > from) return { outcome: 'found', cycle };
    if (cycle < from + proofAfter) return undefined;
    proofAfter *= 2;
    return test.neverAgain() ? { outcome: 'never', cycle } : undefined;
  });
  if (finding.outcome !== 'never' || !test.underWay?.()) return finding;
  const onset = yield* findPrevious(timeline, watch, from + 1);
  return { outcome: 'lasting', cycle: onset.cycle };
}

export function* findPrevious(timeline: Timeline, watch: Watch, before: number): Work<Finding> {
  const [cycle] = yield* scanBack(timeline, before, 1, () => watch.start().holds, watch.memory);
  return cycle === undefined ? { outcome: 'none', cycle: 0 } : { outcome: 'found', cycle };
}

/** Looks for the cycle, `from` or later, from which no channel transfers any more. */
export function findStandstill(timeline: Timeline, bounds: Bounds, patience = DEFAULT_PATIENCE): Work<Finding> {
  const { simulation } = timeline;
  const moves = simulation.design.netlist.channels.reduce((any, { xfer }) => or(any, xfer), or());
  const readout = simulation.readout([moves]);
  let since = bounds.from;
  let proofAfter = FIRST_PROOF;
  return search(timeline, bounds.from, bounds, (cycle) => {
    readout.sample();
    if (readout.integer(0) === 1) {
      since = cycle + 1;
      return undefined;
    }
    const quiet = cycle + 1 - since;
    if (quiet < Math.min(proofAfter, patience)) return undefined;
    if (staysForEver(simulation, [moves], 0n)) return { outcome: 'found', cycle: since };
    proofAfter *= 2;
    return quiet >= patience ? { outcome: 'quiet', cycle: since } : undefined;
  });
}
