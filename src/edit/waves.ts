// Edits of the waveform panel's rows and markers. None of them changes behaviour.
import { positionOf } from '../drawing/figure';
import { isAutomaticName, nodesAtEnds } from '../drawing/sheet';
import { getOrCreate } from '../model/maps';
import {
  findModule,
  isInstance,
  joinPath,
  type Channel,
  type Marker,
  type Model,
  type ModelNode,
  type Module,
  type WaveRow,
} from '../model/model';
import { freshName } from '../model/names';
import { drawnHasTrait } from '../primitives/drawn';
import { PRIMITIVES } from '../primitives/registry';
import { moduleNamed, namesOf, nonEmpty, patch, revise } from './change';

const MAX_AUTOMATIC_ROWS = 16;
/** With more channels than this, automatic rows start folded. */
export const MAX_UNFOLDED = 3;

/** Automatic rows are cached, without and with the clocks, so that the same model always gives the same array. */
const automatic = new WeakMap<Module, readonly WaveRow[]>();

const clocked = new WeakMap<readonly WaveRow[], { clocks: Model['clocks']; rows: readonly WaveRow[] }>();

const clockRows = ({ clocks = [] }: Model): WaveRow[] => clocks.map(({ name }) => ({ clock: name }));

/** Whether a kind's occupancy can be a row. */
export const hasOccupancy = (kind: string): boolean => drawnHasTrait({ kind }, 'showsOccupancy');

/** All of a small module. Of a large one, what enters and leaves it, what is named, and its queues. */
function pickRows(module: Module): readonly WaveRow[] {
  const boundary = namesOf(module.nodes.filter(({ kind }) => PRIMITIVES.get(kind)?.boundary));
  const leaving: Channel[] = [];
  const entering: Channel[] = [];
  const named: Channel[] = [];
  const others: Channel[] = [];
  for (const channel of module.channels) {
    if (leaving.length === MAX_AUTOMATIC_ROWS) break;
    const [from, to] = nodesAtEnds(channel);
    if (boundary.has(to)) leaving.push(channel);
    else if (boundary.has(from)) entering.push(channel);
    else if (isAutomaticName(channel.name)) others.push(channel);
    else named.push(channel);
  }
  const queues = module.nodes.filter(({ kind }) => hasOccupancy(kind));
  const ranks: (Channel | ModelNode)[][] = [leaving, entering, named, queues, others];
  const xOf = (name: string): number =>
    positionOf(module.nodes.find((node) => node.name === name) ?? { name, kind: '' })[0];
  const compact = module.channels.length > MAX_UNFOLDED || undefined;
  return ranks
    .flatMap((rank) => rank.slice(0, MAX_AUTOMATIC_ROWS))
    .slice(0, MAX_AUTOMATIC_ROWS)
    .map((item) =>
      'kind' in item
        ? { row: { queue: item.name }, x: positionOf(item)[0] }
        : { row: { channel: item.name, compact }, x: xOf(nodesAtEnds(item)[0]) + 1 },
    )
    .sort((a, b) => a.x - b.x)
    .map(({ row }) => row);
}

export function rowsOf(model: Model): readonly WaveRow[] {
  if (model.waves) return model.waves;
  const top = moduleNamed(model, model.top);
  const rows = getOrCreate(automatic, top, () => pickRows(top));
  const { clocks } = model;
  if (!clocks) return rows;
  const known = clocked.get(rows);
  if (known?.clocks === clocks) return known.rows;
  const withClocks = [...clockRows(model), ...rows];
  clocked.set(rows, { clocks, rows: withClocks });
  return withClocks;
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
      if (isInstance(node)) instances.push([joinPath(path, node.name), findModule(model, node.module)]);
    }
  }
  return rows;
}
