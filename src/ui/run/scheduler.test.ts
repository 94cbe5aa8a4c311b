import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createStore } from 'zustand';
import { emptyModel } from '../../model/model';
import { useNotices } from '../state/notices';
import { useRun } from '../state/run';
import { WorkerLost } from '../workers/service';
import { CrashRecovery } from './recovery';
import { Scheduler } from './scheduler';

vi.mock('../../worker/packing', () => ({ unpack: (packed) => ({ of: packed.cycle }) }));

beforeEach(() => {
  vi.useFakeTimers();
  useNotices.setState({ notices: [] });
});
afterEach(() => vi.useRealTimers());

const modelWith = (name) => ({
  ...emptyModel(),
  top: 'top',
  modules: [{ name: 'top', nodes: [{ name, kind: 'sink' }], channels: [] }],
});

/** Answers one call at a time, as a worker does, and gets through 100 cycles in a time slice. */
class FakeEngine {
  log = [];
  cycle = 0;
  loadMs = 10;
  runnable = true;
  violationAt = undefined;
  fault = undefined;
  waiting = new Set();
  queue = Promise.resolve();

  answer(entry, work, ms = 10) {
    if (entry) this.log.push(entry);
    const answer = this.queue.then(() => new Promise((resolve) => setTimeout(resolve, ms))).then(work);
    this.queue = answer.catch(() => {});
    return answer;
  }

  remote = {
    receive: async () => {},
    loadReceived: () =>
      this.answer(
        'load',
        () => {
          if (this.fault) throw new Error(this.fault);
          this.cycle = 0;
          return { runnable: this.runnable, problems: [], primitives: 1 };
        },
        this.loadMs,
      ),
    setScenario: () => this.answer('scenario', () => ({ cycle: this.cycle, problems: [] })),
    facts: (instance) => this.answer(undefined, () => ({ instance })),
    seek: (to) => this.answer(`seek ${to}`, () => (this.cycle = Math.min(to, this.cycle + 100))),
    advance: (to) =>
      this.answer(`advance ${to}`, () => {
        const stop = this.violationAt > this.cycle ? this.violationAt : Infinity;
        this.cycle = Math.min(to, this.cycle + 100, stop);
        return { cycle: this.cycle, violations: this.cycle === stop ? ['failed'] : [] };
      }),
    packedSnapshot: (_, named) => this.answer(undefined, () => ({ cycle: this.cycle, names: named ? {} : undefined })),
    waves: (request) => this.answer(undefined, () => ({ request, complete: true })),
  };

  call(ask) {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      ask(this.remote).then(resolve, reject);
    });
  }

  end() {
    this.log.push('end');
    this.queue = Promise.resolve();
    for (const reject of this.waiting) reject(new WorkerLost());
  }
}

/** Starts a scheduler, lets it load its model, and clears the log. */
async function started({ tasks = [], ...settings } = {}) {
  const engine = Object.assign(new FakeEngine(), settings);
  const document = createStore(() => ({
    model: modelWith('a'),
    origin: {},
    location: { module: 'top', instance: '' },
  }));
  const run = createStore(useRun.getInitialState);
  const waves = { requestAt: (cycle) => ({ end: cycle + 1 }), scrollTo: vi.fn() };
  const scheduler = new Scheduler({ engine, document, run, waves, recovery: new CrashRecovery(), tasks });
  scheduler.start();
  await settle();
  const startLog = engine.log.splice(0);
  return { engine, document, run, waves, scheduler, startLog };
}

const settle = () => vi.advanceTimersByTimeAsync(1000);
const notices = () => useNotices.getState().notices;

test('it loads the model once, shows cycle 0, and then leaves the engine alone', async () => {
  const { run, startLog, waves } = await started();
  expect(startLog).toEqual(['load']);
  expect(run.getState()).toMatchObject({ checked: true, runnable: true, edition: 1, snapshot: { of: 0 } });
  expect(waves.scrollTo).not.toHaveBeenCalled();
  expect(vi.getTimerCount()).toBe(0);
});

test('of the targets that come while the engine works, only the last is asked for', async () => {
  const { engine, run } = await started();
  for (const target of [1, 2, 3, 4]) {
    run.setState({ target });
    await vi.advanceTimersByTimeAsync(1);
  }
  await settle();
  expect(engine.log).toEqual(['advance 1', 'advance 4']);
});

test.each([false, true])('each cycle on show comes with its own values and waves (playing: %s)', async (playing) => {
  const { run, waves } = await started();
  const shown = new Set();
  run.subscribe(({ cycle, snapshot, waves }) => shown.add(`${cycle} ${snapshot.of} ${waves.request.end}`));
  run.setState({ target: 250, playing });
  await settle();
  expect([...shown]).toEqual(['0 0 1', '100 100 101', '200 200 201', '250 250 251']);
  expect(waves.scrollTo.mock.calls).toEqual([[100], [200], [250]]);
});

test('a cycle that arrives after a reset is never shown', async () => {
  const { run } = await started();
  run.setState({ target: 50 });
  await vi.advanceTimersByTimeAsync(1);
  run.setState({ target: 0 });
  await settle();
  expect(run.getState()).toMatchObject({ cycle: 0, furthest: 0, snapshot: { of: 0 } });
});

test('a failed assertion stops a jump, but not over a stretch that has been run', async () => {
  const { run } = await started({ violationAt: 7 });
  const jump = async (target) => {
    run.setState({ target });
    await settle();
    return run.getState().cycle;
  };
  expect([await jump(20), await jump(20), await jump(0), await jump(15)]).toEqual([7, 20, 0, 15]);
});

test('only a change of behaviour loads the model again, and the run returns to its cycle', async () => {
  const { engine, document, run } = await started();
  run.setState({ target: 5 });
  await settle();
  const change = async (changes) => {
    engine.log = [];
    document.setState(({ model }) => ({ model: { ...model, ...changes } }));
    await settle();
    return engine.log;
  };
  expect(await change({ title: 'New' })).toEqual([]);
  expect(await change({ scenario: { seed: 2 } })).toEqual(['scenario']);
  expect(await change(modelWith('b'))).toEqual(['load', 'seek 5']);
  expect(run.getState()).toMatchObject({ checked: true, edition: 3, cycle: 5 });
});

test('another document starts at cycle 0', async () => {
  const { document, run } = await started();
  run.setState({ target: 5 });
  await settle();
  document.setState({ origin: {} });
  await settle();
  expect(run.getState()).toMatchObject({ cycle: 0, target: 0, furthest: 0, snapshot: { of: 0 } });
});

test('a model with errors is not run', async () => {
  const { engine, run } = await started({ runnable: false });
  run.setState({ target: 5 });
  await settle();
  expect(engine.log).toEqual([]);
  expect(run.getState()).toMatchObject({ checked: true, runnable: false, snapshot: undefined });
});

test('a slow check of an outdated model is broken off, which is no failure', async () => {
  const { engine, document, run } = await started({ loadMs: 60_000 });
  await settle();
  engine.loadMs = 10;
  document.setState({ model: modelWith('b') });
  await settle();
  expect(engine.log).toEqual(['end', 'load']);
  expect(run.getState().checked).toBe(true);
  expect(notices()).toEqual([]);
});

test('background tasks take turns, after the cycle on show', async () => {
  const store = createStore(() => ({ a: 0, b: 0 }));
  const task = (name) => ({
    store,
    next() {
      if (store.getState()[name] === 0) return undefined;
      return () => engine.answer(name, () => store.setState((left) => ({ [name]: left[name] - 1 })));
    },
  });
  const { engine, run } = await started({ tasks: [task('a'), task('b')] });
  store.setState({ a: 3, b: 2 });
  run.setState({ target: 1 });
  await settle();
  expect(engine.log).toEqual(['advance 1', 'a', 'b', 'a', 'b', 'a']);
});

test('after a crash the engine gets the model and the cycle again', async () => {
  const { engine, run, scheduler } = await started();
  run.setState({ target: 5 });
  await settle();
  scheduler.engineFailed('it stopped');
  await settle();
  expect(engine.log).toEqual(['advance 5', 'load', 'seek 5']);
  expect(notices()).toMatchObject([{ text: 'The simulator was restarted: it stopped.' }]);
});

test('failures that lie far apart never add up', async () => {
  const { run, scheduler } = await started();
  for (let k = 0; k < 6; k++) {
    scheduler.engineFailed('it stopped');
    await vi.advanceTimersByTimeAsync(10_000);
    expect(run.getState().runnable).toBe(true);
  }
});

test.each([
  ['the user asks', () => notices()[0].action.run()],
  ['the model changes', (document) => document.setState({ model: modelWith('b') })],
])('after three restarts it gives up, until %s', async (_, retry) => {
  const { engine, document, run, startLog } = await started({ fault: 'no memory' });
  expect(startLog.filter((entry) => entry === 'load')).toHaveLength(4);
  expect(run.getState()).toMatchObject({ checked: true, runnable: false });
  expect(notices()).toMatchObject([{ tone: 'error', text: expect.stringContaining('no memory') }]);
  engine.fault = undefined;
  retry(document);
  await settle();
  expect(run.getState().runnable).toBe(true);
});
