// The only caller of the engine. It asks for one thing at a time, always for the latest wish, so nothing queues up.
import type { Remote } from 'comlink';
import { sameBehaviour } from '../../edit/modules';
import { messageOf } from '../../model/errors';
import type { Model,Scenario } from '../../model/model';
import { sendChunks } from '../../worker/chunks';
import type { Engine } from '../../worker/engine';
import type { WaveReply,WaveRequest } from '../../worker/messages';
import { unpack,type PackedSnapshot,type SnapshotNames } from '../../worker/packing';
import { useDocument } from '../state/document';
import { dismiss,notify } from '../state/notices';
import { goToCycle,reset,useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { Service,WorkerLost } from '../workers/service';
import { following,useWaveView,waveRequest,type WaveView } from './waveView';

/** A check that has taken this long is given up when its model is out of date. */
const PATIENCE_MS = 1500;
/** A move of up to this many cycles is expected to arrive in one time slice. */
const MAX_CYCLES_AT_ONCE = 250;
const MAX_RESTARTS = 3;
const RESTART_WINDOW_MS = 20_000;

/** What the worker holds, and what of it the editor has been given. */
interface Held {
  readonly model: Model;
  scenario?: Scenario;
  cycle: number;
  facts?: { readonly instance?: string };
  shown?: { readonly instance?: string };
  named?: { readonly instance?: string; readonly names?: SnapshotNames };
  waves?: string;
}

/** One time slice of some other work with the engine. */
type Errand = (remote: Remote<Engine>) => Promise<void>;

/** Each gives its next errand, if it has one. They take turns, once the cycle on show is up to date. */
const errands: (() => Errand | undefined)[] = [];
let held: Held | undefined;
let loading: { readonly model: Model; readonly since: number } | undefined;
/** A model that the engine keeps failing on. It is left alone until it changes. */
let hopeless: Model | undefined;
let failures: number[] = [];
let pumping: Promise<void> | undefined;

const engine = new Service<Engine>(
  (name) => new Worker(new URL('../../worker/engine.worker.ts', import.meta.url), { type: 'module', name }),
  (what) => fail(`it ${what}`),
);

function fail(cause: string): void {
  held = undefined;
  failures = [...failures.filter((time) => time > Date.now() - RESTART_WINDOW_MS), Date.now()];
  if (failures.length <= MAX_RESTARTS) {
    notify({ key: 'engine', tone: 'info', text: `The simulator was restarted: ${cause}.`, life: 'brief' });
    return void setTimeout(wake);
  }
  hopeless = useDocument.getState().model;
  failures = [];
  useRun.setState({
    checked: true,
    runnable: false,
    playing: false,
    problems: [],
    snapshot: undefined,
    waves: undefined,
  });
  const retry = (): void => {
    hopeless = undefined;
    wake();
  };
  const text = `The simulator keeps failing on this model: ${cause}. The document is unharmed.`;
  notify({ key: 'engine', tone: 'error', text, action: { label: 'Try again', run: retry } });
}

async function load(model: Model): Promise<void> {
  if (hopeless) dismiss('engine');
  hopeless = undefined;
  loading = { model, since: performance.now() };
  const result = await engine
    .call(async (remote) => remote.loadReceived(await sendChunks(model, (chunk) => remote.receive(chunk))))
    .finally(() => (loading = undefined));
  held = { model, scenario: model.scenario, cycle: 0 };
  const checked = sameBehaviour(model, useDocument.getState().model);
  useRun.setState({
    ...result,
    checked,
    edition: useRun.getState().edition + 1,
    ...(!result.runnable && { snapshot: undefined, waves: undefined, playing: false }),
  });
}

async function setScenario(state: Held, scenario: Scenario | undefined): Promise<void> {
  const { cycle, problems } = await engine.call((remote) => remote.setScenario(scenario));
  Object.assign(state, { scenario, cycle, shown: undefined });
  useRun.setState(({ edition }) => ({ problems, edition: edition + 1 }));
}

/** Playing stops where an assertion fails, and so does a jump beyond what has been run. */
async function move(from: number): Promise<number> {
  const { target, playing, furthest, cycle: shown } = useRun.getState();
  const unchecked = Math.min(target, playing ? shown : furthest);
  if (from < unchecked || from > target) return engine.call((remote) => remote.seek(unchecked));
  const { cycle, violations } = await engine.call((remote) => remote.advance(target));
  if (violations.length > 0 && useRun.getState().target >= cycle) goToCycle(cycle);
  return cycle;
}

function wantedWaves(cycle: number, view?: WaveView): WaveRequest | undefined {
  return useScreen.getState().tab === 'waves'
    ? waveRequest(Math.max(cycle, useRun.getState().furthest), view)
    : undefined;
}

async function show(state: Held, instance: string | undefined): Promise<void> {
  const { target, playing } = useRun.getState();
  const moves = state.cycle !== target;
  const known = state.named?.instance === instance ? state.named?.names : undefined;
  const look = (cycle: number): Promise<[WaveRequest?, PackedSnapshot?, WaveReply?]> => {
    const request = wantedWaves(cycle, moves ? following(cycle) : undefined);
    return engine.call((remote) =>
      Promise.all([
        request,
        instance === undefined ? undefined : remote.packedSnapshot(instance, !known),
        request && remote.waves(request),
      ]),
    );
  };
  // In play it asks for the values along with the move, so that the engine works while the page paints.
  const [cycle, early] = await Promise.all([
    moves ? move(state.cycle) : target,
    playing && target - state.cycle <= MAX_CYCLES_AT_ONCE ? look(target) : undefined,
  ]);
  state.cycle = cycle;
  const [request, packed, waves] = early && cycle === target ? early : await look(cycle);
  const names = known ?? packed?.names;
  state.named = { instance, names };
  state.shown = undefined;
  // A pause or a reset may have come in the meantime, and then this cycle is never shown.
  if (cycle > useRun.getState().target) return;
  const snapshot = packed && unpack(packed, names!);
  state.shown = { instance };
  state.waves = waves?.complete === false ? 'incomplete' : JSON.stringify(request);
  // The waves scroll in the frame that has their values, so they are painted once.
  if (moves) useWaveView.setState(following(cycle));
  useRun.setState(({ furthest }) => ({ cycle, snapshot, waves, furthest: Math.max(furthest, cycle) }));
}

/** The next thing to do, if there is any. */
function nextJob(): (() => Promise<void>) | undefined {
  const { model, location } = useDocument.getState();
  const { instance } = location;
  if (hopeless && sameBehaviour(hopeless, model)) return undefined;
  const state = held;
  if (!state || !sameBehaviour(state.model, model)) return () => load(model);
  if (state.scenario !== model.scenario) return () => setScenario(state, model.scenario);
  if (!useRun.getState().checked) return async () => useRun.setState({ checked: true });
  if (!state.facts || state.facts.instance !== instance) {
    return async () => {
      const facts = instance === undefined ? undefined : await engine.call((remote) => remote.facts(instance));
      state.facts = { instance };
      useRun.setState({ facts });
    };
  }
  const { runnable, target } = useRun.getState();
  const upToDate =
    state.shown &&
    state.shown.instance === instance &&
    state.cycle === target &&
    state.waves === JSON.stringify(wantedWaves(target));
  return !runnable ? undefined : upToDate ? nextErrand() : () => show(state, instance);
}

function nextErrand(): (() => Promise<void>) | undefined {
  for (let turn = 0; turn < errands.length; turn++) {
    errands.push(errands.shift()!);
    const errand = errands.at(-1)!();
    if (errand) return () => engine.call(errand);
  }
  return undefined;
}

/** `next` is asked again whenever `store`, the run or the document changes. */
export function addErrand(store: { subscribe(listener: () => void): unknown }, next: () => Errand | undefined): void {
  errands.push(next);
  store.subscribe(wake);
}

async function pump(): Promise<void> {
  // Whatever woke the pump finishes its own changes first.
  await Promise.resolve();
  try {
    for (let job = nextJob(); job; job = nextJob()) await job();
  } catch (error) {
    held = undefined;
    if (error instanceof WorkerLost) return void setTimeout(wake);
    engine.end();
    fail(messageOf(error));
  } finally {
    pumping = undefined;
  }
}

function wake(): void {
  pumping ??= pump();
}

/** Asks the engine about the document as it is now. The engine may be at any cycle. */
export async function askEngine<Result>(ask: (remote: Remote<Engine>) => Promise<Result>): Promise<Result> {
  if (!useRun.getState().checked) {
    await new Promise<void>((resolve) => {
      const stop = useRun.subscribe(({ checked }) => checked && (stop(), resolve()));
    });
  }
  if (!useRun.getState().runnable) throw new Error('The model has errors. The list of problems shows them.');
  return engine.call(ask);
}

export function startEngine(): void {
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) reset();
    if (now.origin !== before.origin || now.location.instance !== before.location.instance) {
      if (held) held.facts = held.shown = undefined;
      useRun.setState({ facts: undefined, snapshot: undefined });
    }
    if (now.model !== before.model && !sameBehaviour(now.model, before.model)) {
      useRun.setState({
        checked: false,
        ...(now.origin !== before.origin && { problems: [], cycle: 0, waves: undefined }),
      });
      if (loading && performance.now() - loading.since > PATIENCE_MS) engine.end();
    }
    wake();
  });
  for (const store of [useRun, useWaveView, useScreen]) store.subscribe(wake);
  wake();
}
