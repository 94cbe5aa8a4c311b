// The long searches and counts over one run. At most one of each sort is under way, and it works a time slice at a time.
import { watchFor } from '../debug/conditions';
import { follow } from '../debug/follow/follow';
import { findNext, findPrevious, findStandstill } from '../debug/search';
import { recordSequence } from '../debug/sequence/record';
import type { Sequence, SequenceRequest } from '../debug/sequence/sequence';
import { Tally, type RangeStatistics } from '../sim/statistics/tally';
import { goTo, Job, type Work } from '../debug/work';
import { ExprError } from '../expr/ast';
import { InputError } from '../model/errors';
import type { Simulation } from '../sim/simulation';
import { CYCLES_PER_LOOK, type Timeline } from '../sim/timeline';
import type {
  CycleRange,
  EventRequest,
  FollowReply,
  FollowRequest,
  Invalid,
  SearchReply,
  SequenceReply,
  Sliced,
  UntilRequest,
} from './messages';

type Sort = 'until' | 'event' | 'follow' | 'sequence' | 'statistics';

const tallies = new WeakMap<Simulation, Tally>();

/** It takes a while to compile, so it outlasts changes to the scenario. */
function tallyOf(simulation: Simulation): Tally {
  let tally = tallies.get(simulation);
  if (!tally) {
    tally = new Tally(simulation.design);
    tallies.set(simulation, tally);
  }
  return tally;
}

export class Questions {
  private readonly jobs = new Map<Sort, { key: string; job: Job<object> }>();
  /** Once the tally has begun, a range that grows, as it does during play, costs only its new cycles. */
  private isCounting = false;

  constructor(
    private readonly timeline: Timeline,
    private readonly timeSlice: () => () => boolean,
  ) {}

  until(request: UntilRequest): SearchReply {
    const { timeline } = this;
    const { until } = request;
    const bounds = { ...request, stopAtAssertions: true };
    return this.ask('until', request, () =>
      validated(() =>
        until.kind === 'standstill'
          ? findStandstill(timeline, bounds, until.patience)
          : findNext(timeline, watchFor(timeline.simulation, until), bounds),
      ),
    );
  }

  event(request: EventRequest): SearchReply {
    const { timeline } = this;
    return this.ask('event', request, () =>
      validated(() => {
        const watch = watchFor(timeline.simulation, request.event);
        return request.direction === 'next'
          ? findNext(timeline, watch, request)
          : findPrevious(timeline, watch, request.from);
      }),
    );
  }

  follow(request: FollowRequest): FollowReply {
    const { timeline } = this;
    return this.ask('follow', request, function* () {
      return { journey: yield* follow(timeline, request, request.horizon) };
    });
  }

  sequence(request: SequenceRequest): SequenceReply {
    const { timeline } = this;
    function* record(work: Work<Sequence>): Work<{ sequence: Sequence }> {
      return { sequence: yield* work };
    }
    return this.ask('sequence', request, () => validated(() => record(recordSequence(timeline, request))));
  }

  statistics({ from, to }: CycleRange): Sliced<{ statistics: RangeStatistics }> {
    const reply = this.ask('statistics', { from, to }, () => this.count(from, Math.max(from, to)));
    if (reply.complete || !this.isCounting) return reply;
    return { complete: false, reached: tallyOf(this.timeline.simulation).simulation.cycle };
  }

  private *count(from: number, to: number): Work<{ statistics: RangeStatistics }> {
    const tally = tallyOf(this.timeline.simulation);
    const { simulation } = tally;
    if (!this.isCounting || tally.from !== from || simulation.cycle > to) {
      this.isCounting = false;
      yield* goTo(this.timeline, from);
      tally.beginAt(this.timeline.simulation);
      this.isCounting = true;
    }
    while (simulation.cycle < to) {
      tally.run(Math.min(CYCLES_PER_LOOK, to - simulation.cycle));
      yield;
    }
    return { statistics: tally.report() };
  }

  private ask<Result extends object>(sort: Sort, request: object, start: () => Work<Result>): Sliced<Result> {
    const key = JSON.stringify(request);
    let current = this.jobs.get(sort);
    if (current?.key !== key) {
      current = { key, job: new Job(this.timeline, start()) };
      this.jobs.set(sort, current);
    }
    const job = current.job as Job<Result>;
    const done = job.resume(this.timeSlice());
    return done ? { complete: true, ...done.result } : { complete: false, reached: job.reached };
  }
}

/** A fault in what the user typed is an answer, and no failure of the engine. */
function* validated<Result>(start: () => Work<Result>): Work<Result | Invalid> {
  let work: Work<Result>;
  try {
    work = start();
  } catch (error) {
    if (error instanceof ExprError) return { outcome: 'invalid', message: error.message, span: error.span };
    if (error instanceof InputError) return { outcome: 'invalid', message: error.message };
    throw error;
  }
  return yield* work;
}
