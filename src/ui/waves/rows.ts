// Which rows the panel has, and the lanes that they take up.
import { positionOf } from '../../drawing/figure';
import { isAutomaticName } from '../../drawing/sheet';
import { moduleNamed, patch } from '../../edit/change';
import { joinPath, parsePort, type Model, type Module, type WaveRow } from '../../model/model';
import { PRIMITIVES } from '../../primitives/registry';
import { currentModule, edit, useDocument } from '../state/document';

const MAX_AUTOMATIC_ROWS = 16;
/** With more channels than this, automatic rows start folded. */
const MAX_UNFOLDED = 3;

export interface Lane {
  readonly kind: 'group' | 'queue' | 'state' | 'valid' | 'ready' | 'data';
  readonly row: WaveRow;
  readonly index: number;
}

export const keyOf = ({ channel, queue }: WaveRow): string =>
  channel === undefined ? `queue ${queue}` : `channel ${channel}`;

const automatic = new WeakMap<Module, readonly WaveRow[]>();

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
      .filter(({ kind }) => kind === 'queue')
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
  return automatic.get(top)!;
}

export function lanesOf(rows: readonly WaveRow[]): Lane[] {
  let folded = false;
  return rows.flatMap((row, index): Lane[] => {
    if (row.group !== undefined) folded = row.compact ?? false;
    const kinds: Lane['kind'][] =
      row.group !== undefined
        ? ['group']
        : folded
          ? []
          : row.channel === undefined
            ? ['queue']
            : row.compact
              ? ['state']
              : ['state', 'valid', 'ready', 'data'];
    return kinds.map((kind) => ({ kind, row, index }));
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
    module.nodes.filter(({ name, kind }) => kind === 'queue' && selection.nodes.has(name)).map(({ name }) => name),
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
