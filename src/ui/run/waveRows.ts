// Which rows the panel has, and the lanes that they take up.
import { sourceOfChannel, sourceOfNode, type Source } from '../../elaborate/expansion';
import { isArray } from '../../elaborate/repeat';
import { unmarked } from '../../elaborate/twins';
import { namesOf, patch } from '../../edit/change';
import {
  arrayPathOf,
  expandedAt,
  hasOccupancy,
  machineAt,
  memberPathsOf,
  rowsOfNode,
  wireNameOf,
} from '../../edit/signals';
import { MAX_UNFOLDED, rowsOf } from '../../edit/waves';
import { partsOf, type TracedRow } from '../../model/machineSignals';
import { getOrCreate } from '../../model/maps';
import { joinPath, parsePort, type Channel, type Model, type ModelNode, type WaveRow } from '../../model/model';
import { grouped } from '../../model/names';
import { copyName } from '../state/copies';
import { currentModule, edit, useDocument } from '../state/document';
import { tell } from '../state/notices';

/** The one lane of a bundle has room for a stripe of so many members. */
const MAX_STRIPES = 8;
/** Of the copies of an array, or the members of a bundle. Each costs the engine a trace. */
const MAX_ROWS_AT_ONCE = 256;

/** The height of a probe's row, unless it is folded. */
export const PROBE_LANES = 3;

export interface Lane {
  /** A `machine` lane is the first part of a machine, and a `part` each further one. `bars` give a `probe` more room. */
  readonly kind:
    | 'group'
    | 'clock'
    | 'queue'
    | 'machine'
    | 'part'
    | 'probe'
    | 'bars'
    | 'bundle'
    | 'state'
    | 'valid'
    | 'ready'
    | 'data';
  readonly row: TracedRow;
  readonly index: number;
  /** Of a bundle: the members that it shows in brief, and how many it has in all. */
  readonly brief?: { readonly rows: readonly WaveRow[]; readonly total: number };
  /** In an open bundle: the member's name. Its `row` is not stored, and `index` is the bundle's. */
  readonly member?: string;
}

/** What a row shows. A group's heading shows nothing, and has an empty path. */
export function signalOf({ channel, queue = '', machine, probe, clock }: WaveRow): {
  kind: 'clock' | 'queue' | 'machine' | 'probe' | 'channel';
  path: string;
} {
  if (clock !== undefined) return { kind: 'clock', path: clock };
  if (machine !== undefined) return { kind: 'machine', path: machine };
  if (probe !== undefined) return { kind: 'probe', path: probe };
  return channel === undefined ? { kind: 'queue', path: queue } : { kind: 'channel', path: channel };
}

export function keyOf(row: TracedRow): string {
  const { kind, path } = signalOf(row);
  return row.part === undefined ? `${kind} ${path}` : `${kind} ${path}.${row.part}`;
}

function laneKindsOf(row: WaveRow): Lane['kind'][] {
  if (row.group !== undefined) return ['group'];
  const { kind } = signalOf(row);
  if (kind === 'probe' && !row.compact) return [kind, ...Array<'bars'>(PROBE_LANES - 1).fill('bars')];
  if (kind !== 'channel') return [kind];
  return row.compact ? ['state'] : ['state', 'valid', 'ready', 'data'];
}

function lanesOfRow(model: Model, row: WaveRow, index: number): Lane[] {
  const drawn = row.machine === undefined ? undefined : machineAt(model, row.machine);
  if (drawn) {
    return partsOf(drawn.states, Object.keys(drawn.vars))
      .slice(0, row.compact ? 1 : undefined)
      .map((part, k) => ({ kind: k === 0 ? 'machine' : 'part', row: { ...row, part }, index }));
  }
  const { channel: whole = '' } = row;
  const paths = whole === '' ? undefined : memberPathsOf(model, whole);
  if (!paths) return laneKindsOf(row).map((kind) => ({ kind, row, index }));
  const members = paths.slice(0, MAX_ROWS_AT_ONCE).map((channel) => ({ channel, compact: true, radix: row.radix }));
  const bundle: Lane = {
    kind: 'bundle',
    row,
    index,
    brief: { rows: members.slice(0, MAX_STRIPES), total: paths.length },
  };
  if (row.compact) return [bundle];
  return [
    bundle,
    ...members.map((own): Lane => ({ kind: 'state', row: own, index, member: own.channel.slice(whole.length + 1) })),
  ];
}

const knownLanes = new WeakMap<Model, readonly Lane[]>();

export function lanesOf(model: Model): readonly Lane[] {
  return getOrCreate(knownLanes, model, () => {
    let folded = false;
    return rowsOf(model).flatMap((row, index) => {
      if (row.group !== undefined) folded = row.compact ?? false;
      else if (folded) return [];
      return lanesOfRow(model, row, index);
    });
  });
}

/** The signals that the lanes need from the engine, each once. */
export function tracedRows(lanes: readonly Lane[]): TracedRow[] {
  const rows: TracedRow[] = lanes
    .filter(({ kind }) => kind !== 'group')
    .flatMap(({ row, brief }) => brief?.rows ?? [row]);
  const distinct = new Map(rows.map((row) => [keyOf(row), row]));
  return [...distinct.values()].map((row) => patch(row, { compact: undefined, radix: undefined }));
}

export function changeRows(change: (rows: readonly WaveRow[]) => readonly WaveRow[]): void {
  edit((model) => patch(model, { waves: change(rowsOf(model)) }));
}

export function addRows(added: readonly WaveRow[]): void {
  changeRows((rows) => {
    const present = new Set(rows.map(keyOf));
    const fresh = added.filter((row) => !present.has(keyOf(row)));
    // They must not vanish into a folded group.
    const last = rows.findLastIndex(({ group }) => group !== undefined);
    return [
      ...(last < 0 || fresh.length === 0 ? rows : rows.with(last, patch(rows[last], { compact: undefined }))),
      ...fresh,
    ];
  });
}

/** Adds the rows under a heading, and moves those there that are shown already. */
export function addGroups(groups: ReadonlyMap<string, readonly WaveRow[]>): void {
  const added = [...groups].flatMap(([group, rows]): WaveRow[] => [{ group }, ...rows.slice(0, MAX_ROWS_AT_ONCE)]);
  const moved = new Set(added.filter(({ group }) => group === undefined).map(keyOf));
  const stays = (row: WaveRow): boolean => (row.group === undefined ? !moved.has(keyOf(row)) : !groups.has(row.group));
  changeRows((rows) => [...rows.filter(stays), ...added]);
  const cut = [...groups].find(([, rows]) => rows.length > MAX_ROWS_AT_ONCE);
  if (cut) tell(`These are the first ${MAX_ROWS_AT_ONCE} of the ${grouped(cut[1].length)} signals of ${cut[0]}.`);
}

type Item = ModelNode | Channel;

function selectedItems(): Item[] {
  const { selection } = useDocument.getState();
  const { nodes, channels } = currentModule();
  return [
    ...channels.filter(({ name }) => selection.channels.has(name)),
    ...nodes.filter(({ name }) => selection.nodes.has(name)),
  ];
}

export function selectsArray(): boolean {
  return useDocument.getState().model.version > 1 && selectedItems().some(isArray);
}

/** The rows of drawn items here: of their chosen copies, or of all. A node that is no queue stands for its channels. */
function rowsOfItems(items: readonly Item[], copies: 'chosen' | 'all'): WaveRow[] {
  const { model, location } = useDocument.getState();
  const { instance } = location;
  const expanded = instance === undefined ? undefined : expandedAt(model, instance);
  if (instance === undefined || !expanded) return [];
  const keyFor = (item: Item, name: string | undefined): string => `${'kind' in item} ${name}`;
  const nameOf = (item: Item): string | undefined =>
    copies === 'all' ? unmarked(item.name) : copyName('kind' in item ? 'node' : 'channel', item.name);
  const wanted = new Set(items.map((item) => keyFor(item, nameOf(item))));
  const isWanted = (source: Source<Item>): boolean =>
    wanted.has(keyFor(source.drawn, copies === 'all' ? source.drawn.name : wireNameOf(source)));

  const nodes = expanded.plain.nodes.filter((node) => isWanted(sourceOfNode(expanded, node)));
  const unwatched = namesOf(nodes.filter(({ kind }) => !hasOccupancy(kind)));
  const touches = (end: string): boolean => unwatched.has(parsePort(end).node);
  const channels = expanded.plain.channels.filter(
    (channel) => isWanted(sourceOfChannel(expanded, channel)) || touches(channel.from) || touches(channel.to),
  );
  const wires = new Set(channels.map((channel) => wireNameOf(sourceOfChannel(expanded, channel))));
  return [
    ...[...wires].map((name) => ({
      channel: joinPath(instance, name),
      ...(wires.size > MAX_UNFOLDED && { compact: true }),
    })),
    ...nodes.flatMap((node) => rowsOfNode(node, joinPath(instance, node.name))),
  ];
}

export function rowsOfSelection(): WaveRow[] {
  return rowsOfItems(selectedItems(), 'chosen');
}

/** For each selected array, the rows of all its copies. */
export function groupsOfSelection(): Map<string, WaveRow[]> {
  const { instance = '' } = useDocument.getState().location;
  const folded = (row: WaveRow): WaveRow => (row.channel === undefined ? row : { ...row, compact: true });
  return new Map(
    selectedItems()
      .filter(isArray)
      .map((item) => [arrayPathOf(instance, item), rowsOfItems([item], 'all').map(folded)]),
  );
}
