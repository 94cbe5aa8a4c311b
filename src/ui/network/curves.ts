// The curves on show. They stay when another document is opened, so that different networks can stand side by side.
import { create } from 'zustand';
import type { Plotted } from '../../export/sweep/plotted';
import { findModule, type Model } from '../../model/model';
import { notify } from '../state/notices';
import { recall, remember } from '../state/preferences';
import { useAutosave } from '../storage/autosave';
import { listDocuments } from '../storage/database';
import { readCurves, removeCurves, removeOrphans, storeCurves, type Curves, type Measured } from './curveStore';

interface CurvesState {
  readonly all: readonly Curves[];
  /** Only curves along the same thing share a plot. This is the plot's parameter, if it is not the load. */
  readonly along?: string;
  readonly y: Plotted;
}

/** What a tab shows again after a reload. */
type Shown = Omit<CurvesState, 'all'> & { readonly ids: readonly string[] };

const beforeReload = recall<Shown>('curves', 'sessionStorage');

export const useCurves = create<CurvesState>(() => ({
  all: [],
  along: beforeReload?.along,
  y: beforeReload?.y ?? 'latency',
}));

export const plottedCurves = ({ all, along }: CurvesState): Curves[] => all.filter((curves) => curves.along === along);

/** What a sweep can vary: the constants, and the top module's parameters. */
export function paramsOf(model: Model): Readonly<Record<string, number>> {
  return { ...model.constants, ...findModule(model, model.top)?.params };
}

const nameOf = ({ sweep }: Curves): string => sweep.designs[0].name;
const probeOf = ({ sweep }: Curves): string | undefined => sweep.probes?.[0];

/** The name, or if any of these curves has that, the name with a number. */
function unusedName(name: string, others: readonly Curves[]): string {
  const taken = new Set(others.flatMap((each) => [nameOf(each), ...each.points.map(({ point }) => point.series)]));
  let numbered = name;
  for (let run = 2; taken.has(numbered); run++) numbered = `${name}, run ${run}`;
  return numbered;
}

/** The document's title. If a curve has that already, also the parameters that have changed since, or a number. */
export function nameForCurves(title: string, model: Model, along?: string, probe?: string): string {
  const others = plottedCurves({ ...useCurves.getState(), along }).filter((curves) => probeOf(curves) === probe);
  const namesake = others.find((curves) => nameOf(curves) === title);
  if (!namesake) return unusedName(title, others);
  const before = paramsOf(namesake.sweep.designs[0].model);
  const changes = Object.entries(paramsOf(model)).filter(([name, value]) => before[name] !== value);
  return unusedName([title, ...changes.map((change) => change.join('='))].join(', '), others);
}

/** Two documents may have one title, and their curves must not run into each other. */
function namedApart(curves: Curves, others: readonly Curves[]): Curves {
  const old = nameOf(curves);
  const rivals = others.filter((other) => other.along === curves.along && probeOf(other) === probeOf(curves));
  const name = unusedName(old, rivals);
  const points = curves.points.map(({ task, point }) => ({
    task,
    point: { ...point, series: name + point.series.slice(old.length) },
  }));
  const designs = [{ ...curves.sweep.designs[0], name }];
  return { ...curves, sweep: { ...curves.sweep, designs }, points };
}

/** Keeps the plot's axis while it has any curve, and else takes that of the latest. */
function show(all: readonly Curves[]): void {
  const { along } = useCurves.getState();
  const hasCurves = all.some((curves) => curves.along === along);
  useCurves.setState({ all, along: hasCurves ? along : all.at(-1)?.along });
}

/** A sweep shows from its first point on, so one that fails before that changes nothing. */
export function addPoint(sweep: Omit<Curves, 'points'>, measured: Measured): void {
  const { all } = useCurves.getState();
  const known = all.find(({ id }) => id === sweep.id);
  const points = [...(known?.points ?? []), measured].sort((a, b) => a.task.index - b.task.index);
  const curves = { ...sweep, points };
  if (known) useCurves.setState({ all: all.map((other) => (other === known ? curves : other)) });
  else useCurves.setState({ all: [...all, curves], along: sweep.along });
  void storeCurves(curves).then((stored) => {
    const text = 'This browser cannot store the curves, so a reload loses them. Save them as CSV or SVG.';
    if (!stored && !known) notify({ key: 'curves', tone: 'warning', text });
  });
}

/** Removes the curves of the plot, from storage too. */
export function clearPlot(): void {
  const state = useCurves.getState();
  const ids = new Set(plottedCurves(state).map(({ id }) => id));
  show(state.all.filter(({ id }) => !ids.has(id)));
  void removeCurves(({ id }) => ids.has(id));
}

/** Adds the stored curves of the open document, and those with the given ids. */
async function restore(ids: readonly string[] = []): Promise<void> {
  const open = useAutosave.getState().id;
  const stored = await readCurves(({ id, document }) => ids.includes(id) || (open !== undefined && document === open));
  const all = [...useCurves.getState().all];
  for (const curves of stored) if (!all.some(({ id }) => id === curves.id)) all.push(namedApart(curves, all));
  show(all);
}

async function tidyStore(): Promise<void> {
  const documents = await listDocuments().catch(() => undefined);
  if (documents) await removeOrphans(new Set(documents.map(({ id }) => id)));
}

/** Keeps the curves in step with storage. It settles once those from before a reload are back. */
export function startCurves(): Promise<void> {
  const restored = restore(beforeReload?.ids);
  void restored.then(tidyStore);
  useAutosave.subscribe((now, before) => {
    if (now.id !== before.id) void restore();
  });
  useCurves.subscribe(({ all, along, y }) => {
    const shown: Shown = { ids: all.map(({ id }) => id), along, y };
    remember('curves', shown, 'sessionStorage');
  });
  return restored;
}
