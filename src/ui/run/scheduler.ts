// Keeps the run on show in step with the document and with the cycle that the user wants.
import type { Remote } from 'comlink';
import type { StoreApi } from 'zustand';
import { sameBehaviour } from '../../edit/modules';
import { messageOf } from '../../model/errors';
import type { Model, Scenario } from '../../model/model';
import { sendChunks } from '../../worker/chunks';
import type { Engine } from '../../worker/engine';
import type { WaveReply, WaveRequest } from '../../worker/messages';
import { unpack, type PackedSnapshot, type SnapshotNames } from '../../worker/packing';
import type { DocumentState } from '../state/document';
import { AT_RESET, type RunState } from '../state/run';
import { WorkerLost, type Service } from '../workers/service';
import type { CrashRecovery } from './recovery';

/** A check that has taken this long is broken off when its model is out of date. */
const SLOW_CHECK_MS = 1500;
/** A move of up to this many cycles is expected to arrive in one time slice. */
const MAX_CYCLES_AT_ONCE = 250;

const NOT_RUNNING = { snapshot: undefined, waves: undefined, playing: false };

export type TimeSlice = (engine: Remote<Engine>) => Promise<void>;

/** Other work for the engine, such as a search. Tasks take turns, once the cycle on show is up to date. */
export interface BackgroundTask {
  /** `next` is asked again whenever this store, the run or the document changes. */
  readonly store: { subscribe(listener: () => void): unknown };
  /** Undefined while there is nothing to do. */
  next(): TimeSlice | undefined;
}

/** The panel of waves, whose values are fetched along with each cycle. */
export interface WavePanel {
  /** What it needs at a cycle, if anything. `scrolled` means after `scrollTo(cycle)`. */
  requestAt(cycle: number, scrolled: boolean): WaveRequest | undefined;
  scrollTo(cycle: number): void;
}

type OpenDocument = Pick<DocumentState, 'model' | 'origin' | 'location'>;

export interface SchedulerParts {
  readonly engine: Pick<Service<Engine>, 'call' | 'end'>;
  readonly document: Pick<StoreApi<OpenDocument>, 'getState' | 'subscribe'>;
  readonly run: StoreApi<RunState>;
  readonly waves: WavePanel;
  readonly recovery: CrashRecovery;
  readonly tasks: readonly BackgroundTask[];
}

/** What the engine holds, and which instance's data the editor has been given of it. */
interface Loaded {
  readonly model: Model;
  scenario?: Scenario;
  cycle: number;
  facts?: { readonly instance?: string };
  /** `waves` is the request that was answered in full, as text. */
  shown?: { readonly instance?: string; readonly waves?: string; readonly opened: RunState['opened'] };
  named?: { readonly instance?: string; readonly names?: SnapshotNames };
}

interface Values {
  readonly request?: WaveRequest;
  readonly packed?: PackedSnapshot;
  readonly waves?: WaveReply;
}

type Job = () => Promise<void>;

/**
 * It runs one job at a time, and chooses each from the stores as they are then, so requests never queue up.
 * The engine holds nothing that cannot be given to it again after a crash.
 */
export class Scheduler {
  private loaded?: Loaded;
  /** When the load that is under way began. */
  private loadingSince?: number;
  private working = false;
  private nextTask = 0;

  constructor(private readonly parts: SchedulerParts) {}

  start(): void {
    const { document, run, tasks } = this.parts;
    document.subscribe((now, before) => this.documentChanged(now, before));
    run.subscribe(this.wake);
    for (const { store } of tasks) store.subscribe(this.wake);
    this.wake();
  }

  /** Looks for work, unless it is at work already. */
  readonly wake = (): void => {
    if (this.working) return;
    this.working = true;
    void this.work();
  };

  /** The engine has lost all that it held. `cause` ends a sentence to the user. */
  engineFailed(cause: string): void {
    const { document, run, recovery } = this.parts;
    this.loaded = undefined;
    const outcome = recovery.recordFailure(document.getState().model, cause, this.wake);
    if (outcome === 'given up') run.setState({ ...NOT_RUNNING, checked: true, runnable: false, problems: [] });
  }

  private documentChanged(now: OpenDocument, before: OpenDocument): void {
    const { engine, run } = this.parts;
    const isAnother = now.origin !== before.origin;
    if (isAnother) run.setState(AT_RESET);
    if (isAnother || now.location.instance !== before.location.instance) {
      if (this.loaded) {
        this.loaded.facts = undefined;
        this.loaded.shown = undefined;
      }
      run.setState({ facts: undefined, snapshot: undefined });
    }
    if (now.model !== before.model && !sameBehaviour(now.model, before.model)) {
      run.setState({ checked: false, ...(isAnother && { problems: [], cycle: 0, waves: undefined }) });
      const isSlow = this.loadingSince !== undefined && performance.now() - this.loadingSince > SLOW_CHECK_MS;
      if (isSlow) engine.end();
    }
    this.wake();
  }

  private async work(): Promise<void> {
    // Whatever woke the scheduler finishes its own changes first.
    await Promise.resolve();
    try {
      for (let job = this.nextJob(); job; job = this.nextJob()) await job();
    } catch (error) {
      this.loaded = undefined;
      if (error instanceof WorkerLost) {
        // It was ended on purpose, or its death has been counted already.
        setTimeout(this.wake);
      } else {
        this.parts.engine.end();
        this.engineFailed(messageOf(error));
      }
    } finally {
      this.working = false;
    }
  }

  /** The most urgent thing that is out of date. */
  private nextJob(): Job | undefined {
    const { document, run, recovery, waves } = this.parts;
    const { loaded } = this;
    const { model, location } = document.getState();
    const { instance } = location;
    const { checked, runnable, target, opened } = run.getState();
    if (recovery.hasGivenUpOn(model)) return undefined;
    if (!loaded || !sameBehaviour(loaded.model, model)) return () => this.load(model);
    if (loaded.scenario !== model.scenario) return () => this.setScenario(loaded, model.scenario);
    if (!checked) return async () => run.setState({ checked: true });
    if (!loaded.facts || loaded.facts.instance !== instance) return () => this.fetchFacts(loaded, instance);
    if (!runnable) return undefined;
    const { shown } = loaded;
    const isUpToDate =
      shown !== undefined &&
      shown.instance === instance &&
      shown.opened === opened &&
      loaded.cycle === target &&
      shown.waves === JSON.stringify(waves.requestAt(target, false));
    return isUpToDate ? this.nextBackgroundJob() : () => this.show(loaded, instance);
  }

  private nextBackgroundJob(): Job | undefined {
    const { engine, tasks } = this.parts;
    for (let asked = 0; asked < tasks.length; asked++) {
      const task = tasks[this.nextTask];
      this.nextTask = (this.nextTask + 1) % tasks.length;
      const slice = task.next();
      if (slice) return () => engine.call(slice);
    }
    return undefined;
  }

  private async load(model: Model): Promise<void> {
    const { engine, document, run, recovery } = this.parts;
    recovery.resume();
    this.loadingSince = performance.now();
    const loading = engine.call(async (remote) => {
      const remainder = await sendChunks(model, (chunk) => remote.receive(chunk));
      return remote.loadReceived(remainder);
    });
    const result = await loading.finally(() => {
      this.loadingSince = undefined;
    });
    this.loaded = { model, scenario: model.scenario, cycle: 0 };
    run.setState({
      ...result,
      checked: sameBehaviour(model, document.getState().model),
      edition: run.getState().edition + 1,
      ...(!result.runnable && NOT_RUNNING),
    });
  }

  private async setScenario(loaded: Loaded, scenario: Scenario | undefined): Promise<void> {
    const { engine, run } = this.parts;
    const { cycle, problems } = await engine.call((remote) => remote.setScenario(scenario));
    loaded.scenario = scenario;
    loaded.cycle = cycle;
    loaded.shown = undefined;
    run.setState(({ edition }) => ({ problems, edition: edition + 1 }));
  }

  private async fetchFacts(loaded: Loaded, instance: string | undefined): Promise<void> {
    const { engine, run } = this.parts;
    const facts = instance === undefined ? undefined : await engine.call((remote) => remote.facts(instance));
    loaded.facts = { instance };
    run.setState({ facts });
  }

  /**
   * Works towards the target for one time slice, and gives the cycle reached. Playing stops where an assertion fails,
   * and so does a jump beyond what has been run.
   */
  private async move(from: number): Promise<number> {
    const { engine, run } = this.parts;
    const { target, playing, furthest, cycle: shown } = run.getState();
    const checkFrom = Math.min(target, playing ? shown : furthest);
    if (from < checkFrom || from > target) return engine.call((remote) => remote.seek(checkFrom));
    const { cycle, violations } = await engine.call((remote) => remote.advance(target));
    if (violations.length > 0 && run.getState().target >= cycle) run.setState({ target: cycle, playing: false });
    return cycle;
  }

  private async show(loaded: Loaded, instance: string | undefined): Promise<void> {
    const { engine, run, waves: panel } = this.parts;
    const { target, playing, opened } = run.getState();
    const moves = loaded.cycle !== target;
    const knownNames = loaded.named?.instance === instance ? loaded.named?.names : undefined;
    const fetchValues = (cycle: number): Promise<Values> => {
      const request = panel.requestAt(cycle, moves);
      return engine.call(async (remote) => {
        const [packed, waves] = await Promise.all([
          instance === undefined ? undefined : remote.packedSnapshot(instance, !knownNames, opened),
          request && (request.horizon === undefined ? remote.waves(request) : remote.wavesWithBars(request)),
        ]);
        return { request, packed, waves };
      });
    };
    // In play it asks for the values along with the move, so that the engine works while the page paints.
    const [cycle, prefetched] = await Promise.all([
      moves ? this.move(loaded.cycle) : target,
      playing && target - loaded.cycle <= MAX_CYCLES_AT_ONCE ? fetchValues(target) : undefined,
    ]);
    loaded.cycle = cycle;
    const { request, packed, waves } = prefetched && cycle === target ? prefetched : await fetchValues(cycle);
    const names = knownNames ?? packed?.names;
    loaded.named = { instance, names };
    loaded.shown = undefined;
    // A pause or a reset may have come in the meantime, and then this cycle is never shown.
    if (cycle > run.getState().target) return;
    const snapshot = packed && names && unpack(packed, names);
    loaded.shown = { instance, opened, waves: waves?.complete === false ? 'incomplete' : JSON.stringify(request) };
    // The waves scroll in the frame that has their values, so they are painted once.
    if (moves) panel.scrollTo(cycle);
    run.setState(({ furthest }) => ({ cycle, snapshot, waves, furthest: Math.max(furthest, cycle) }));
  }
}
