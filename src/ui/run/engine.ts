// The editor's engine, in its worker, and the scheduler that drives it.
import type { Remote } from 'comlink';
import type { Engine } from '../../worker/engine';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { Service } from '../workers/service';
import { CrashRecovery } from './recovery';
import { Scheduler, type BackgroundTask } from './scheduler';
import { useWaveView, wavePanel } from './waveView';

const engine = new Service<Engine>(
  (name) => new Worker(new URL('../../worker/engine.worker.ts', import.meta.url), { type: 'module', name }),
);

export function startEngine(tasks: readonly BackgroundTask[]): void {
  const recovery = new CrashRecovery();
  const scheduler = new Scheduler({ engine, document: useDocument, run: useRun, waves: wavePanel, recovery, tasks });
  engine.onLost = (what) => scheduler.engineFailed(`it ${what}`);
  // These two decide which waves are needed.
  useWaveView.subscribe(scheduler.wake);
  useScreen.subscribe(scheduler.wake);
  scheduler.start();
}

function untilChecked(): Promise<void> {
  return new Promise((resolve) => {
    const stop = useRun.subscribe(({ checked }) => {
      if (!checked) return;
      stop();
      resolve();
    });
  });
}

/** Asks the engine about the document as it is now. The engine may be at any cycle. */
export async function askEngine<Result>(ask: (remote: Remote<Engine>) => Promise<Result>): Promise<Result> {
  if (!useRun.getState().checked) await untilChecked();
  if (!useRun.getState().runnable) throw new Error('The model has errors. The list of problems shows them.');
  return engine.call(ask);
}
