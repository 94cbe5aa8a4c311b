// Running a sweep, with a worker on each core.
import { create } from 'zustand';
import { InputError, messageOf } from '../../model/errors';
import type { Sweep, SweepPoint, Task } from '../../noc/sweep/sweep';
import { defaultWarmup, narrowSaturation, parseValues, tasksOf } from '../../noc/sweep/sweep';
import { useWaveView } from '../run/waveView';
import { titleOf, useDocument } from '../state/document';
import { goToCycle, useRun } from '../state/run';
import { showTab } from '../state/screen';
import { useStatistics } from '../statistics/statistics';
import { flush, useAutosave } from '../storage/autosave';
import { freshId } from '../storage/database';
import { addPoint, nameForCurves, paramsOf, startCurves } from './curves';
import { networkService, openAsNew, type NetworkService } from './service';

export interface SweepForm {
  readonly rates: string;
  readonly cycles: string;
  /** Empty for a tenth of the cycles. */
  readonly warmup: string;
  readonly param: string;
  readonly values: string;
  readonly saturation: boolean;
  readonly predict: boolean;
}

interface SweepState {
  readonly form: SweepForm;
  readonly progress?: { readonly done: number; readonly total: number };
  readonly fault?: string;
}

export const useSweeps = create<SweepState>(() => ({
  form: {
    rates: '0.05:0.6:0.05',
    cycles: '10000',
    warmup: '',
    param: '',
    values: '',
    saturation: false,
    predict: false,
  },
}));

let curvesRestored: Promise<void> | undefined;

/** Sweeps load on demand, so their panel calls this, and not the editor's start-up. Only the first call counts. */
export function setUpSweeps(): void {
  if (curvesRestored) return;
  curvesRestored = startCurves();
  // A fault is about the document that was swept.
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) useSweeps.setState({ fault: undefined });
  });
}

let pool: readonly NetworkService[] = [];

function cyclesIn(label: string, text: string): number {
  const value = text.trim() === '' ? NaN : Number(text.replace(/[_,]/g, ''));
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new InputError(`${label} must be a whole number.`);
}

/** The parameter along the curves, if it is not the load. */
const alongOf = (form: SweepForm): string | undefined => (form.rates.trim() === '' ? form.param : undefined);

function sweepOf(form: SweepForm): Sweep {
  const state = useDocument.getState();
  const { model } = state;
  const name = nameForCurves(titleOf(state), model, alongOf(form));
  const cycles = cyclesIn('Cycles', form.cycles);
  const params = paramsOf(model);
  return {
    designs: [{ name, model }],
    rates: form.rates.trim() === '' ? undefined : parseValues(form.rates),
    params: Object.hasOwn(params, form.param) ? { [form.param]: parseValues(form.values) } : {},
    cycles,
    warmup: form.warmup.trim() === '' ? defaultWarmup(cycles) : cyclesIn('Warm-up', form.warmup),
    seed: model.scenario?.seed ?? 1,
    predict: form.predict,
  };
}

export function stopSweep(): void {
  const ending = pool;
  pool = [];
  for (const service of ending) service.end();
  useSweeps.setState({ progress: undefined });
}

export async function startSweep(): Promise<void> {
  await curvesRestored;
  stopSweep();
  const { form } = useSweeps.getState();
  let own = pool;
  try {
    const sweep = sweepOf(form);
    const tasks = tasksOf(sweep, 'loads');
    if (form.saturation && !sweep.rates)
      throw new InputError('Finding the saturation point needs loads to start from.');
    const workers = Math.min(tasks.length, navigator.hardwareConcurrency || 2);
    pool = Array.from({ length: workers }, networkService);
    own = pool;
    useSweeps.setState({ fault: undefined, progress: { done: 0, total: 0 } });
    // A document that has only just been opened has no place in storage yet.
    await flush();
    if (pool !== own) return;
    const curves = {
      id: freshId(),
      time: Date.now(),
      document: useAutosave.getState().id,
      sweep,
      along: alongOf(form),
    };
    await Promise.all(own.map((service) => service.call((remote) => remote.begin(sweep))));
    const advance = (done: number, total: number): void =>
      useSweeps.setState(({ progress }) => ({
        progress: progress && { done: progress.done + done, total: progress.total + total },
      }));
    const run = async (some: readonly Task[]): Promise<SweepPoint[]> => {
      const pending = [...some];
      const points: SweepPoint[] = [];
      advance(0, some.length);
      const work = async (service: NetworkService): Promise<void> => {
        while (pool === own) {
          const task = pending.shift();
          if (!task) return;
          const point = await service.call((remote) => remote.measure(task));
          points.push(point);
          addPoint(curves, { task, point });
          advance(1, 0);
        }
      };
      await Promise.all(own.map(work));
      return points.sort((a, b) => a.index - b.index);
    };
    const points = await run(tasks);
    if (form.saturation) await narrowSaturation(tasks, points, run);
  } catch (error) {
    if (pool === own) useSweeps.setState({ fault: messageOf(error) });
  } finally {
    if (pool === own) stopSweep();
  }
}

/** Opens the run behind a point as a document, with the heat map of the cycles that were measured. */
export async function openPoint(sweep: Sweep, task: Task, point: SweepPoint): Promise<void> {
  const title = `${point.series} at ${task.load ?? Object.entries(task.set)[0].join('=')}`;
  const service = networkService();
  const model = service.call((remote) => remote.runOf(sweep, task)).finally(() => service.end());
  const titled = model.then((loaded) => ({ ...loaded, title }));
  if (!(await openAsNew(title, titled, 'sweep'))) return;
  const { origin } = useDocument.getState();
  const stop = useRun.subscribe(({ checked }) => {
    if (!checked) return;
    stop();
    if (useDocument.getState().origin !== origin) return;
    goToCycle(sweep.warmup + sweep.cycles);
    useWaveView.setState({ anchor: sweep.warmup });
    useStatistics.setState({ heat: 'utilisation' });
    showTab('statistics');
  });
}
