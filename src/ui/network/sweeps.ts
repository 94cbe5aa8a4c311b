// The curves on show. They outlive the document, so that different networks can stand side by side.
import { create } from 'zustand';
import { InputError, messageOf } from '../../model/errors';
import { findModule, type Model } from '../../model/model';
import { defaultWarmup, narrowSaturation, parseValues, tasksOf } from '../../noc/sweep/sweep';
import type { Sweep, SweepPoint, Task } from '../../noc/sweep/sweep';
import { goToCycle, useRun } from '../run/run';
import { titleOf, useDocument } from '../state/document';
import { showTab } from '../state/screen';
import { useStatistics } from '../statistics/statistics';
import { useWaveView } from '../waves/view';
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

interface Plotted {
  readonly point: SweepPoint;
  readonly sweep: Sweep;
  readonly task: Task;
}

interface SweepState {
  readonly form: SweepForm;
  readonly plotted: readonly Plotted[];
  /** The parameter along the curves, if it is not the load. */
  readonly along?: string;
  readonly y: 'latency' | 'accepted';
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
  plotted: [],
  y: 'latency',
}));

let pool: readonly NetworkService[] = [];

function cyclesIn(label: string, text: string): number {
  const value = text.trim() === '' ? NaN : Number(text.replace(/[_,]/g, ''));
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new InputError(`${label} must be a whole number.`);
}

const paramsOf = (model: Model): Readonly<Record<string, number>> => findModule(model, model.top)?.params ?? {};

/** The document's title. If a curve has that already, also the parameters that have changed since, or a number. */
function curveName(plotted: readonly Plotted[]): string {
  const state = useDocument.getState();
  const title = titleOf(state);
  const taken = new Map(
    plotted.map(
      ({
        sweep: {
          designs: [{ name, model }],
        },
      }) => [name, model],
    ),
  );
  if (!taken.has(title)) return title;
  const before = paramsOf(taken.get(title)!);
  const changes = Object.entries(paramsOf(state.model)).filter(([name, value]) => before[name] !== value);
  const name = [title, ...changes.map((change) => change.join('='))].join(', ');
  let run = 2;
  while (taken.has(`${name}, run ${run}`)) run++;
  return taken.has(name) ? `${name}, run ${run}` : name;
}

function sweepOf(form: SweepForm, name: string): Sweep {
  const { model } = useDocument.getState();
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
  stopSweep();
  const { form, plotted, along: before } = useSweeps.getState();
  let own = pool;
  try {
    const sweep = sweepOf(form, curveName(plotted));
    const tasks = tasksOf(sweep);
    const along = sweep.rates ? undefined : form.param;
    own = pool = Array.from({ length: Math.min(tasks.length, navigator.hardwareConcurrency || 2) }, networkService);
    useSweeps.setState({
      along,
      plotted: along === before ? plotted : [],
      fault: undefined,
      progress: { done: 0, total: 0 },
    });
    await Promise.all(own.map((service) => service.call((remote) => remote.begin(sweep))));
    const advance = (done: number, total: number): void =>
      useSweeps.setState(({ progress }) => ({
        progress: progress && { done: progress.done + done, total: progress.total + total },
      }));
    const run = async (some: readonly Task[]): Promise<SweepPoint[]> => {
      const [pending, points] = [[...some], [] as SweepPoint[]];
      advance(0, some.length);
      const work = async (service: NetworkService): Promise<void> => {
        while (pending.length > 0 && pool === own) {
          const task = pending.shift()!;
          const point = await service.call((remote) => remote.measure(task));
          points.push(point);
          useSweeps.setState((state) => ({ plotted: [...state.plotted, { point, sweep, task }] }));
          advance(1, 0);
        }
      };
      await Promise.all(own.map(work));
      return points;
    };
    const points = await run(tasks);
    if (form.saturation && sweep.rates) await narrowSaturation(tasks, points, run);
  } catch (error) {
    if (pool === own) useSweeps.setState({ fault: messageOf(error) });
  } finally {
    if (pool === own) stopSweep();
  }
}

/** Opens the run behind a point as a document, with the heat map of the cycles that were measured. */
export async function openPoint(index: number): Promise<void> {
  const { point, sweep, task } = useSweeps.getState().plotted[index];
  const title = `${point.series} at ${task.load ?? Object.entries(task.set)[0].join('=')}`;
  const service = networkService();
  const model = service.call((remote) => remote.runOf(sweep, task)).finally(() => service.end());
  if (
    !(await openAsNew(
      title,
      model.then((loaded) => ({ ...loaded, title })),
    ))
  )
    return;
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
