// Running a sweep, with a worker on each core.
import { create } from 'zustand';
import { stemOf } from '../../file/limits';
import { InputError, messageOf } from '../../model/errors';
import type { Model } from '../../model/model';
import { drawnProbes } from '../../noc/sweep/probes';
import type { NamedModel, Sweep, SweepPoint, Task } from '../../noc/sweep/sweep';
import { narrowSaturation } from '../../noc/sweep/saturation';
import { withoutSweeps } from '../../noc/sweep/stored';
import { defaultWarmup, parseValues, tasksOf } from '../../noc/sweep/sweep';
import { askForFiles, bytesOf } from '../files/gather';
import { useWaveView } from '../run/waveView';
import { titleOf, useDocument, type Origin } from '../state/document';
import { goToCycle, useRun } from '../state/run';
import { showTab, whileBusy } from '../state/screen';
import { useStatistics } from '../statistics/statistics';
import { flush, useAutosave } from '../storage/autosave';
import { freshId } from '../storage/database';
import { reader } from '../workers/reader';
import { addPoint, keepCurves, nameForCurves, paramsOf, startCurves } from './curves';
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
  readonly scale: boolean;
  readonly detail: boolean;
  /** Empty for the usual field. */
  readonly class: string;
  /** Empty for the packets from source to sink. Until one is chosen, it is the model's first probe. */
  readonly probe?: string;
}

interface SweepState {
  readonly form: SweepForm;
  /** A second design, which is swept in the same way as the document. */
  readonly beside?: NamedModel;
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
    scale: false,
    detail: false,
    class: '',
  },
}));

let curvesRestored: Promise<void> | undefined;

/** Sweeps load on demand, so their panel calls this, and not the editor's start-up. Only the first call counts. */
export function setUpSweeps(): void {
  if (curvesRestored) return;
  curvesRestored = startCurves();
  // A fault and a second design go with the document that was swept.
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) useSweeps.setState({ fault: undefined, beside: undefined });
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

/** The probe that is chosen, if the model has it, and else its first. There is none if the packets are chosen. */
export function probeOf({ probe }: SweepForm, model: Model): string | undefined {
  if (probe === '') return undefined;
  const probes = drawnProbes(model);
  return probes.find((name) => name === probe) ?? probes.at(0);
}

function named(form: SweepForm, { name, model }: NamedModel, { probes }: Sweep): NamedModel {
  return { name: nameForCurves(name, model, alongOf(form), probes?.[0]), model: withoutSweeps(model) };
}

function sweepOf(form: SweepForm, design: NamedModel): Sweep {
  const { model } = design;
  const probe = probeOf(form, model);
  const cycles = cyclesIn('Cycles', form.cycles);
  const params = paramsOf(model);
  return {
    designs: [design],
    rates: form.rates.trim() === '' ? undefined : parseValues(form.rates),
    params: Object.hasOwn(params, form.param) ? { [form.param]: parseValues(form.values) } : {},
    cycles,
    warmup: form.warmup.trim() === '' ? defaultWarmup(cycles) : cyclesIn('Warm-up', form.warmup),
    seed: model.scenario?.seed ?? 1,
    ...(form.scale && { scale: true }),
    ...(form.detail && { detail: true, class: form.class.trim() || undefined }),
    ...(probe === undefined ? { predict: form.predict } : { probes: [probe] }),
  };
}

/** The sweep of the open document that is under way. */
let unkept: { readonly id: string; readonly origin: Origin } | undefined;

function keepSweep(): void {
  if (unkept?.origin === useDocument.getState().origin) keepCurves(unkept.id);
  unkept = undefined;
}

/** The points so far are kept. */
export function stopSweep(): void {
  keepSweep();
  const ending = pool;
  pool = [];
  for (const service of ending) service.end();
  useSweeps.setState({ progress: undefined });
}

function advance(done: number, total: number): void {
  useSweeps.setState(({ progress }) => ({
    progress: progress && { done: progress.done + done, total: progress.total + total },
  }));
}

/** Runs one design's points on the workers `own`, for as long as those are the pool. */
async function runSweep(id: string, sweep: Sweep, form: SweepForm, own: readonly NetworkService[]): Promise<void> {
  const curves = { id, time: Date.now(), document: useAutosave.getState().id, sweep, along: alongOf(form) };
  await Promise.all(own.map((service) => service.call((remote) => remote.begin(sweep))));
  const run = async (some: readonly Task[]): Promise<SweepPoint[]> => {
    const pending = [...some];
    const points: SweepPoint[] = [];
    const work = async (service: NetworkService): Promise<void> => {
      while (pool === own) {
        const task = pending.shift();
        if (!task) return;
        const point = await service.call((remote) => remote.measure(task));
        if (pool !== own) return;
        points.push(point);
        addPoint(curves, { task, point });
        advance(1, 0);
      }
    };
    await Promise.all(own.map(work));
    return points.sort((a, b) => a.index - b.index);
  };
  const runFurther = (some: readonly Task[]): Promise<SweepPoint[]> => {
    advance(0, some.length);
    return run(some);
  };
  const tasks = tasksOf(sweep, 'loads');
  const points = await run(tasks);
  if (form.saturation) await narrowSaturation(tasks, points, runFurther);
}

export async function startSweep(): Promise<void> {
  await curvesRestored;
  stopSweep();
  const { form, beside } = useSweeps.getState();
  const state = useDocument.getState();
  const designs = [{ name: titleOf(state), model: state.model }, ...(beside ? [beside] : [])];
  let own = pool;
  try {
    const first = sweepOf(form, designs[0]);
    const points = tasksOf(first, 'loads').length;
    if (form.saturation && !first.rates)
      throw new InputError('Finding the saturation point needs loads to start from.');
    pool = Array.from({ length: Math.min(points, navigator.hardwareConcurrency || 2) }, networkService);
    own = pool;
    useSweeps.setState({ fault: undefined, progress: { done: 0, total: points * designs.length } });
    // A document that has only just been opened has no place in storage yet.
    await flush();
    // Each design is named after the curves of the one before are there.
    for (const design of designs) {
      if (pool !== own) break;
      const id = freshId();
      // The second design's curves are not this document's.
      if (design !== beside) unkept = { id, origin: state.origin };
      await runSweep(id, { ...first, designs: [named(form, design, first)] }, form, own);
      if (pool === own) keepSweep();
    }
  } catch (error) {
    if (pool === own) useSweeps.setState({ fault: messageOf(error) });
  } finally {
    if (pool === own) stopSweep();
  }
}

/** Asks for the file of a second design. */
export async function chooseBeside(): Promise<void> {
  const [file] = await askForFiles();
  if (!file) return;
  const { model } = await whileBusy(`Reading ${file.name}…`, async () => {
    const bytes = await bytesOf(file);
    return reader.call((remote) => remote.open(file.name, bytes));
  });
  useSweeps.setState({ beside: { name: stemOf(file.name), model }, fault: undefined });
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
