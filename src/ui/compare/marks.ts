// Where on a module's sheet its changes are.
import type { Change } from '../../diff/changes';
import { frameRect, noteRect } from '../../drawing/figure';
import { enclosing, type Rect } from '../../drawing/plane';
import { boundsOf, drawSheet, segmentsOf, type PlacedNode, type Sheet } from '../../drawing/sheet';
import { modulesUsedBy } from '../../edit/modules';
import { getOrCreate } from '../../model/maps';
import { findModule, isInstance, type Model, type Module, type Point } from '../../model/model';
import type { Comparison } from './comparison';
import { lookOf, type Look } from './looks';

/** An item as it is drawn, or was. */
export interface Shape {
  readonly name: string;
  readonly bounds: Rect;
  readonly node?: PlacedNode;
  /** Of a wire. */
  readonly path?: readonly Point[];
}

export interface Mark {
  readonly look: Look;
  readonly change?: Change;
  readonly now?: Shape;
  /** Only if it is gone, or lay elsewhere. */
  readonly was?: Shape;
}

/** Of a larger old module, only the wires that are gone or rewired are routed. */
const MAX_WIRES_ROUTED = 300;

const oldSheets = new WeakMap<Module, Sheet>();

function oldSheetOf(model: Model, module: Module, changes: readonly Change[]): Sheet {
  if (module.channels.length <= MAX_WIRES_ROUTED) return getOrCreate(oldSheets, module, () => drawSheet(model, module));
  const wanted = changes.filter((change) => change.subject === 'channel' && hasLeftItsPlace(change));
  const channels = wanted.slice(0, MAX_WIRES_ROUTED).flatMap(({ index }) => module.channels[index?.before ?? -1] ?? []);
  return drawSheet(model, { ...module, channels });
}

function hasLeftItsPlace({ action, properties }: Change): boolean {
  if (action === 'added') return false;
  return action === 'removed' || properties.some(({ property }) => ['at', 'from', 'to'].includes(property));
}

function shapeOf({ subject }: Change, index: number | undefined, module: Module, sheet: Sheet): Shape | undefined {
  if (index === undefined) return undefined;
  if (subject === 'node') return nodeShape(sheet, module.nodes[index].name);
  if (subject === 'note' && module.notes) return { name: 'note', bounds: noteRect(module.notes[index]) };
  if (subject === 'frame' && module.frames) return { name: 'frame', bounds: frameRect(module.frames[index]) };
  if (subject !== 'channel') return undefined;
  const { name } = module.channels[index];
  const path = sheet.wires.get(name)?.path;
  return path && { name, bounds: enclosing(segmentsOf(path)), path };
}

function nodeShape(sheet: Sheet, name: string): Shape | undefined {
  const node = sheet.nodes.get(name);
  return node && { name, bounds: boundsOf(node), node };
}

/** `sheet` is the present one of the module. */
export function marksOn({ before, after, changes }: Comparison, name: string, sheet: Sheet): Mark[] {
  const module = findModule(after, name);
  if (!module) return [];
  const here = changes.filter((change) => change.module === name);
  const old = findModule(before, here.find(({ subject }) => subject === 'module')?.oldName ?? name);
  const oldSheet = old && here.some(hasLeftItsPlace) ? oldSheetOf(before, old, here) : undefined;
  const marks = here.flatMap((change): Mark[] => {
    const now = shapeOf(change, change.index?.after, module, sheet);
    const was =
      old && oldSheet && hasLeftItsPlace(change) ? shapeOf(change, change.index?.before, old, oldSheet) : undefined;
    return now || was ? [{ look: lookOf(change), change, now, was }] : [];
  });
  const marked = new Set(marks.map(({ now }) => now?.node));
  const holders = instancesWithChanges(after, module, changes).flatMap((instance) => nodeShape(sheet, instance) ?? []);
  return [...marks, ...holders.filter(({ node }) => !marked.has(node)).map((now): Mark => ({ look: 'inside', now }))];
}

function instancesWithChanges(model: Model, { nodes }: Module, changes: readonly Change[]): string[] {
  const changed = new Set(changes.map(({ module }) => module));
  const known = new Map<unknown, boolean>();
  const holdsChanges = nodes
    .filter(isInstance)
    .filter((node) =>
      getOrCreate(known, node.module, () => modulesUsedBy(model, [node]).some(({ name }) => changed.has(name))),
    );
  return holdsChanges.map(({ name }) => name);
}

export function boundsOfMark({ now, was }: Mark): Rect {
  return enclosing([now, was].flatMap((shape) => shape?.bounds ?? []));
}
