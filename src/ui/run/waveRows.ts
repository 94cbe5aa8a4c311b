// Which rows the panel has, and the lanes that they take up.
import { patch } from '../../edit/change';
import { hasOccupancy, MAX_UNFOLDED, rowsOf } from '../../edit/waves';
import { joinPath, parsePort, type WaveRow } from '../../model/model';
import { currentModule, edit, useDocument } from '../state/document';

export interface Lane {
  readonly kind: 'group' | 'clock' | 'queue' | 'state' | 'valid' | 'ready' | 'data';
  readonly row: WaveRow;
  readonly index: number;
}

/** What a row shows. A group's heading shows nothing, and has an empty path. */
export function signalOf({ channel, queue = '', clock }: WaveRow): {
  kind: 'clock' | 'queue' | 'channel';
  path: string;
} {
  if (clock !== undefined) return { kind: 'clock', path: clock };
  return channel === undefined ? { kind: 'queue', path: queue } : { kind: 'channel', path: channel };
}

export function keyOf(row: WaveRow): string {
  const { kind, path } = signalOf(row);
  return `${kind} ${path}`;
}

function laneKindsOf(row: WaveRow): Lane['kind'][] {
  if (row.group !== undefined) return ['group'];
  const { kind } = signalOf(row);
  if (kind !== 'channel') return [kind];
  return row.compact ? ['state'] : ['state', 'valid', 'ready', 'data'];
}

export function lanesOf(rows: readonly WaveRow[]): Lane[] {
  let folded = false;
  return rows.flatMap((row, index): Lane[] => {
    if (row.group !== undefined) folded = row.compact ?? false;
    else if (folded) return [];
    return laneKindsOf(row).map((kind) => ({ kind, row, index }));
  });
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

/** The selected channels and queues. Any other node stands for its channels. */
export function rowsOfSelection(): WaveRow[] {
  const {
    selection,
    location: { instance },
  } = useDocument.getState();
  if (instance === undefined || selection.nodes.size + selection.channels.size === 0) return [];
  const module = currentModule();
  const queues = new Set(
    module.nodes.filter(({ name, kind }) => hasOccupancy(kind) && selection.nodes.has(name)).map(({ name }) => name),
  );
  const touches = (end: string): boolean =>
    selection.nodes.has(parsePort(end).node) && !queues.has(parsePort(end).node);
  const channels = module.channels.filter(
    ({ name, from, to }) => selection.channels.has(name) || touches(from) || touches(to),
  );
  return [
    ...channels.map(({ name }) => ({
      channel: joinPath(instance, name),
      ...(channels.length > MAX_UNFOLDED && { compact: true }),
    })),
    ...[...queues].map((name) => ({ queue: joinPath(instance, name) })),
  ];
}
