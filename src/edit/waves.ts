// Edits of the waveform panel's rows and markers. None of them changes behaviour.
import { positionOf } from '../drawing/figure';
import { isAutomaticName } from '../drawing/sheet';
import { findModule, joinPath, parsePort, type Marker, type Model, type Module, type WaveRow } from '../model/model';
import { freshName } from '../model/names';
import { PRIMITIVES } from '../primitives/registry';
import { moduleNamed, nonEmpty, patch, revise } from './change';

const MAX_AUTOMATIC_ROWS = 16;
/** With more channels than this, automatic rows start folded. */
export const MAX_UNFOLDED = 3;

const automatic = new WeakMap<Module, readonly WaveRow[]>();

const clocked = new WeakMap<readonly WaveRow[], { clocks: Model['clocks']; rows: readonly WaveRow[] }>();

const clockRows = ({ clocks = [] }: Model): WaveRow[] => clocks.map(({ name }) => ({ clock: name }));

/** Whether a kind's occupancy can be a row. */
export const hasOccupancy = (kind: string): boolean => ['queue', 'synchroniser', 'dual-edge', 'stage'].includes(kind);

/** All of a small module. Of a large one, what enters and leaves it, what is named, and its queues. */
function pickRows(module: Module): readonly WaveRow[] {
  const nodes = new Map(module.nodes.map((node) => [node.name, node]));
  const x = (end: string): number => positionOf(nodes.get(parsePort(end).node) ?? { name: '', kind: '' })[0];
  const boundary = (end: string): string | undefined =>
    PRIMITIVES.get(nodes.get(parsePort(end).node)?.kind ?? '')?.boundary;
  const compact = module.channels.length > MAX_UNFOLDED || undefined;
  const candidates = [
    ...module.channels.map(({ name, from, to }) => ({
      row: { channel: name, compact },
      rank: boundary(to) ? 0 : boundary(from) ? 1 : isAutomaticName(name) ? 4 : 2,
      x: x(from) + 1,
    })),
    ...module.nodes
      .filter(({ kind }) => hasOccupancy(kind))
      .map((node) => ({ row: { queue: node.name }, rank: 3, x: positionOf(node)[0] })),
  ];
  return candidates
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_AUTOMATIC_ROWS)
    .sort((a, b) => a.x - b.x)
    .map(({ row }) => row);
}

export function rowsOf(model: Model): readonly WaveRow[] {
  if (model.waves) return model.waves;
  const top = moduleNamed(model, model.top);
  if (!automatic.has(top)) automatic.set(top, pickRows(top));
  const [rows, { clocks }] = [automatic.get(top)!, model];
  if (!clocks) return rows;
  if (clocked.get(rows)?.clocks !== clocks) clocked.set(rows, { clocks, rows: [...clockRows(model), ...rows] });
  return clocked.get(rows)!.rows;
}

/** The index after a row and, for a folded group, after its members. */
export function endOfRow(rows: readonly WaveRow[], index: number): number {
  if (rows[index].group === undefined || !rows[index].compact) return index + 1;
  const next = rows.findIndex((row, k) => k > index && row.group !== undefined);
  return next < 0 ? rows.length : next;
}

/** Moves a row to before the one at `before`. A folded group takes its members along. */
export function moveRow(rows: readonly WaveRow[], index: number, before: number): readonly WaveRow[] {
  const end = endOfRow(rows, index);
  if (before >= index && before <= end) return rows;
  const others = rows.toSpliced(index, end - index);
  return others.toSpliced(before > index ? before - (end - index) : before, 0, ...rows.slice(index, end));
}

export function addMarker(model: Model, cycle: number): Model {
  const { markers = [] } = model;
  if (markers.some((marker) => marker.cycle === cycle)) return model;
  const label = freshName('M1', new Set(markers.map((marker) => marker.label)));
  return { ...model, markers: [...markers, { label, cycle }].sort((a, b) => a.cycle - b.cycle) };
}

/** Without changes, it removes the marker. */
export function changeMarker(model: Model, index: number, changes?: Partial<Marker>): Model {
  const markers = revise(model.markers ?? [], (marker, k) =>
    k === index ? changes && patch(marker, changes) : marker,
  );
  return patch(model, { markers: nonEmpty(markers) });
}

/** A model that contains itself has no end. */
const MAX_SIGNALS = 200_000;

/** Every clock, channel and queue, nearest to the top first. */
export function signalsOf(model: Model): WaveRow[] {
  const rows = clockRows(model);
  const instances: [string, Module | undefined][] = [['', findModule(model, model.top)]];
  for (const [path, module] of instances) {
    if (!module || rows.length + instances.length > MAX_SIGNALS) continue;
    for (const { name } of module.channels) rows.push({ channel: joinPath(path, name) });
    for (const node of module.nodes) {
      if (hasOccupancy(node.kind)) rows.push({ queue: joinPath(path, node.name) });
      if (node.kind === 'instance') instances.push([joinPath(path, node.name), findModule(model, node.module)]);
    }
  }
  return rows;
}
