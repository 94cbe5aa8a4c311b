// Edits of the waveform panel's rows and markers. None of them changes behaviour.
import { defaultScope } from '../drawing/copies';
import { positionOf } from '../drawing/figure';
import { isAutomaticName } from '../drawing/sheet';
import { parseEnd } from '../elaborate/ends';
import {
  findNode,
  type Channel,
  type Marker,
  type Model,
  type ModelNode,
  type Module,
  type WaveRow,
} from '../model/model';
import { freshName } from '../model/names';
import { PRIMITIVES } from '../primitives/registry';
import { moduleNamed, namesOf, nonEmpty, patch, revise } from './change';
import { firstProbeRows } from './probeRows';
import { clockRows, firstCopyNames, isMachine, rowsOfNode } from './signals';
import { terminalChannels } from './terminals';

const MAX_AUTOMATIC_ROWS = 16;
const MAX_AUTOMATIC_COPIES = 4;
/** With more channels than this, automatic rows start folded. */
export const MAX_UNFOLDED = 3;

/** Automatic rows are cached, so that the same model always gives the same array. */
const automatic = new WeakMap<
  Module,
  Pick<Model, 'clocks' | 'constants'> & { probes: string; rows: readonly WaveRow[] }
>();

/**
 * All of a small module. Of a large one, what enters and leaves it, what is named, its machines and its queues.
 * Of a network of instances, what its first terminals send and receive.
 * An array shows its first few copies, and inside the module only as many as leave room for the rest.
 */
function pickRows(model: Model, module: Module): readonly WaveRow[] {
  const atTerminals = terminalChannels(model, module)
    .slice(0, MAX_AUTOMATIC_ROWS)
    .flatMap((channel) => firstCopyNames(channel, defaultScope(model, module), MAX_AUTOMATIC_COPIES));
  if (atTerminals.length > 0)
    return atTerminals.slice(0, MAX_AUTOMATIC_ROWS).map((channel) => ({ channel, compact: true }));
  const nodeAt = (end: string): string => parseEnd(model, module, end)?.node.name ?? '';
  const boundary = namesOf(module.nodes.filter(({ kind }) => PRIMITIVES.get(kind)?.boundary));
  const leaving: Channel[] = [];
  const entering: Channel[] = [];
  const named: Channel[] = [];
  const others: Channel[] = [];
  for (const channel of module.channels) {
    if (leaving.length >= MAX_AUTOMATIC_ROWS && entering.length >= MAX_AUTOMATIC_ROWS) break;
    if (boundary.has(nodeAt(channel.to))) leaving.push(channel);
    else if (boundary.has(nodeAt(channel.from))) entering.push(channel);
    else if (isAutomaticName(channel.name)) others.push(channel);
    else named.push(channel);
  }
  const watched = module.nodes.filter((node) => rowsOfNode(node, '').length > 0);
  const machines = watched.filter((node) => isMachine(node));
  const queues = watched.filter((node) => !isMachine(node));

  const scope = defaultScope(model, module);
  const copiesIn = (
    rank: readonly (Channel | ModelNode)[],
    most: number,
  ): { item: Channel | ModelNode; name: string }[] =>
    rank
      .slice(0, MAX_AUTOMATIC_ROWS)
      .flatMap((item) => firstCopyNames(item, scope, most).map((name) => ({ item, name })));
  const [sinks, sources] = [leaving, entering].map((rank) => copiesIn(rank, MAX_AUTOMATIC_COPIES));
  // Many sinks leave half of the room to the sources.
  const outer = [...sinks.slice(0, Math.max(MAX_AUTOMATIC_ROWS / 2, MAX_AUTOMATIC_ROWS - sources.length)), ...sources];
  const share = Math.floor((MAX_AUTOMATIC_ROWS - outer.length) / (named.length + watched.length + others.length));
  const inner = [machines, named, queues, others].flatMap((rank) =>
    copiesIn(rank, Math.max(1, Math.min(MAX_AUTOMATIC_COPIES, share))),
  );
  const picked = [...outer, ...inner].slice(0, MAX_AUTOMATIC_ROWS);

  const xOf = (name: string): number => positionOf(findNode(module, name) ?? { name, kind: '' })[0];
  const channelCount = Math.max(module.channels.length, picked.filter(({ item }) => !('kind' in item)).length);
  const compact = channelCount > MAX_UNFOLDED || undefined;
  // Where there is no room for the queues behind its outputs, a machine shows only its first line.
  const isRoomy =
    picked.length + machines.flatMap((node) => rowsOfNode(node, '').slice(1)).length <= MAX_AUTOMATIC_ROWS;
  const rowsFor = (node: ModelNode, name: string): WaveRow[] =>
    isRoomy || !isMachine(node) ? rowsOfNode(node, name) : [{ machine: name, compact: true }];
  return picked
    .map(({ item, name }) =>
      'kind' in item
        ? { rows: rowsFor(item, name), x: positionOf(item)[0] }
        : { rows: [{ channel: name, compact }], x: xOf(nodeAt(item.from)) + 1 },
    )
    .sort((a, b) => a.x - b.x)
    .flatMap(({ rows }): WaveRow[] => rows);
}

export function rowsOf(model: Model): readonly WaveRow[] {
  if (model.waves) return model.waves;
  const { clocks, constants } = model;
  const top = moduleNamed(model, model.top);
  const known = automatic.get(top);
  // Probes may lie in other modules, which change without the top one.
  const probeRows = firstProbeRows(model, top);
  const probes = JSON.stringify(probeRows);
  if (known && known.clocks === clocks && known.constants === constants && known.probes === probes) return known.rows;
  const rows = [...clockRows(model), ...probeRows, ...pickRows(model, top)];
  automatic.set(top, { clocks, constants, probes, rows });
  return rows;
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
