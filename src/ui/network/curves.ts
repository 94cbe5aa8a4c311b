// The curves on show. They stay when another document is opened, so that different networks can stand side by side.
import { create } from 'zustand';
import type { Plotted } from '../../export/sweep/plotted';
import { canonical } from '../../diff/plain';
import { nonEmpty, patch } from '../../edit/change';
import { findModule, type Model } from '../../model/model';
import type { StoredSweep } from '../../model/sweeps';
import { isStale, numberedName, pointsOf, settingsOf, storedSweep, withSweep } from '../../noc/sweep/stored';
import { edit, useDocument } from '../state/document';
import { recall, remember } from '../state/preferences';
import { useAutosave } from '../storage/autosave';
import { listDocuments } from '../storage/database';
import { readCurves, removeCurves, removeOrphans, storeCurves, type Curves, type Measured } from './curveStore';

interface CurvesState {
  /** Those that the browser has. `shownCurves` adds those of the document. */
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

export const CANNOT_RUN = 'The model has changed since this sweep, so its points cannot be run again. Sweep it anew.';

export interface ShownCurves extends Curves {
  /** Its entry in the open document. */
  readonly stored?: StoredSweep;
  /** It is stale, and the browser does not have the model that was swept either. */
  readonly lacksModel?: boolean;
}

export interface PlottedPoint extends Measured {
  readonly curves: ShownCurves;
}

const keyOf = (stored: StoredSweep): string => canonical(stored);

/** The browser's copy is preferred, since it has the model that was swept, and figures that are not rounded. */
function curvesOf(stored: StoredSweep, model: Model, all: readonly Curves[]): ShownCurves {
  const key = keyOf(stored);
  const copy = all.find(({ kept }) => kept === key);
  const stale = isStale(stored, model);
  const { along } = stored;
  const curves = copy ?? { id: key, time: Infinity, sweep: settingsOf(stored, model), along, points: pointsOf(stored) };
  const points = curves.points.map(({ task, point }) => ({ task, point: stale ? { ...point, stale } : point }));
  return { ...curves, points, stored, lacksModel: stale && !copy };
}

/** The document's own sweeps, and the browser's others. One that Undo has taken out of the document is not shown. */
export function shownCurves(all: readonly Curves[], model: Model, document: string | undefined): ShownCurves[] {
  const { sweeps = [] } = model;
  const keys = new Set(sweeps.map(keyOf));
  const others = all.filter(({ kept, document: owner }) => !kept || (!keys.has(kept) && owner !== document));
  const own = sweeps.filter(({ points }) => points.length > 0).map((stored) => curvesOf(stored, model, all));
  const shown: ShownCurves[] = [];
  const inOrder = [...others, ...own].sort((a, b) => Number(a.time > b.time) - Number(a.time < b.time));
  for (const curves of inOrder) shown.push(namedApart(curves, shown));
  return shown;
}

function shownNow(): ShownCurves[] {
  return shownCurves(useCurves.getState().all, useDocument.getState().model, useAutosave.getState().id);
}

/** The axis that was chosen, while it has any curve, and else that of the latest. */
export function axisOf(shown: readonly Curves[], chosen: string | undefined): string | undefined {
  return shown.some(({ along }) => along === chosen) ? chosen : shown.at(-1)?.along;
}

/** What a sweep can vary: the constants, and the top module's parameters. */
export function paramsOf(model: Model): Readonly<Record<string, number>> {
  return { ...model.constants, ...findModule(model, model.top)?.params };
}

const nameOf = ({ sweep }: Curves): string => sweep.designs[0].name;
const probeOf = ({ sweep }: Curves): string | undefined => sweep.probes?.[0];

/** The name, or if any of these curves has that, the name with a number. */
function unusedName(name: string, others: readonly Curves[]): string {
  const taken = new Set(others.flatMap((each) => [nameOf(each), ...each.points.map(({ point }) => point.series)]));
  return numberedName(name, taken);
}

/** The document's title. If a curve has that already, also the parameters that have changed since, or a number. */
export function nameForCurves(title: string, model: Model, along?: string, probe?: string): string {
  const others = shownNow().filter((curves) => curves.along === along && probeOf(curves) === probe);
  const namesake = others.find((curves) => nameOf(curves) === title);
  if (!namesake) return unusedName(title, others);
  const before = paramsOf(namesake.sweep.designs[0].model);
  const changes = Object.entries(paramsOf(model)).filter(([name, value]) => before[name] !== value);
  return unusedName([title, ...changes.map((change) => change.join('='))].join(', '), others);
}

/** Two documents may have one title, and their curves must not run into each other. */
function namedApart(curves: ShownCurves, others: readonly Curves[]): ShownCurves {
  const old = nameOf(curves);
  const rivals = others.filter((other) => other.along === curves.along && probeOf(other) === probeOf(curves));
  const name = unusedName(old, rivals);
  if (name === old) return curves;
  const points = curves.points.map(({ task, point }) => ({
    task,
    point: { ...point, series: name + point.series.slice(old.length) },
  }));
  const designs = [{ ...curves.sweep.designs[0], name }];
  return { ...curves, sweep: { ...curves.sweep, designs }, points };
}

/** A sweep shows from its first point on, so one that fails before that changes nothing. */
export function addPoint(sweep: Omit<Curves, 'points'>, { task, point }: Measured): void {
  // Flows take much room, and a point can give them again.
  const measured = { task, point: { ...point, flows: undefined } };
  const { all } = useCurves.getState();
  const known = all.find(({ id }) => id === sweep.id);
  const points = [...(known?.points ?? []), measured].sort((a, b) => a.task.index - b.task.index);
  const curves = { ...sweep, points };
  if (known) useCurves.setState({ all: all.map((other) => (other === known ? curves : other)) });
  else useCurves.setState({ all: [...all, curves], along: sweep.along });
  void storeCurves(curves);
}

/** Puts the points that a sweep has so far into the open document, as one step to undo. */
export function keepCurves(id: string): void {
  const { all } = useCurves.getState();
  const curves = all.find((each) => each.id === id);
  if (!curves) return;
  const points = curves.points.map(({ point }) => point);
  const stored = storedSweep(curves.sweep, points, curves.sweep.designs[0].model);
  edit((model) => withSweep(model, stored));
  const entry = useDocument.getState().model.sweeps?.at(-1) ?? stored;
  const kept = { ...curves, document: useAutosave.getState().id, kept: keyOf(entry) };
  useCurves.setState({ all: all.map((other) => (other === curves ? kept : other)) });
  void storeCurves(kept);
}

/** Removes the curves of the plot, from the document and from the browser. */
export function clearPlot(): void {
  const { all, along } = useCurves.getState();
  const shown = shownNow();
  const plotted = shown.filter((curves) => curves.along === axisOf(shown, along));
  const ids = new Set(plotted.map(({ id }) => id));
  const entries = new Set(plotted.flatMap(({ stored }) => stored ?? []));
  if (entries.size > 0)
    edit((model) => patch(model, { sweeps: nonEmpty(model.sweeps?.filter((stored) => !entries.has(stored)) ?? []) }));
  useCurves.setState({ all: all.filter(({ id }) => !ids.has(id)) });
  void removeCurves(({ id }) => ids.has(id));
}

/** Adds the stored curves of the open document, and those with the given ids. */
async function restore(ids: readonly string[] = []): Promise<void> {
  const open = useAutosave.getState().id;
  const stored = await readCurves(({ id, document }) => ids.includes(id) || (open !== undefined && document === open));
  const all = [...useCurves.getState().all];
  for (const curves of stored) if (!all.some(({ id }) => id === curves.id)) all.push(curves);
  useCurves.setState({ all });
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
