// Where on a module's sheet its changes are.
import type { Change } from '../../diff/changes';
import { frameRect, noteRect } from '../../drawing/figure';
import { drawnName, type ShownItem } from '../../drawing/looks';
import { enclosing, type Rect } from '../../drawing/plane';
import { boundsOf, drawSheet, segmentsOf, type PlacedNode, type Sheet, type Wire } from '../../drawing/sheet';
import { modulesUsedBy } from '../../edit/nodes';
import { appendTo, getOrCreate } from '../../model/maps';
import { findModule, isInstance, type Model, type Module, type Point } from '../../model/model';
import type { Comparison } from './comparison';
import { lookOf, type Look } from './looks';

/** An item as it is drawn, or was. */
export interface Shape {
  readonly name: string;
  readonly bounds: Rect;
  /** An unfolded array has several of either. A note or a frame has neither. */
  readonly nodes: readonly PlacedNode[];
  readonly paths: readonly (readonly Point[])[];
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
  if (subject === 'channel') return wireShape(sheet, module.channels[index].name);
  const bare = { name: subject, nodes: [], paths: [] };
  if (subject === 'note' && module.notes) return { ...bare, bounds: noteRect(module.notes[index]) };
  if (subject === 'frame' && module.frames) return { ...bare, bounds: frameRect(module.frames[index]) };
  return undefined;
}

const nodesByName = new WeakMap<Sheet, Map<string, PlacedNode[]>>();
const wiresByName = new WeakMap<Sheet, Map<string, Wire[]>>();

function byDrawnName<T>(parts: Iterable<T>, itemOf: (part: T) => ShownItem): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const part of parts) appendTo(groups, drawnName(itemOf(part)), part);
  return groups;
}

function nodeShape(sheet: Sheet, name: string): Shape | undefined {
  const nodes = getOrCreate(nodesByName, sheet, () => byDrawnName(sheet.nodes.values(), ({ node }) => node)).get(name);
  return nodes && { name, bounds: enclosing(nodes.map(boundsOf)), nodes, paths: [] };
}

function wireShape(sheet: Sheet, name: string): Shape | undefined {
  const wires = getOrCreate(wiresByName, sheet, () => byDrawnName(sheet.wires.values(), ({ channel }) => channel));
  const paths = wires.get(name)?.map(({ path }) => path);
  return paths && { name, bounds: enclosing(paths.flatMap(segmentsOf)), nodes: [], paths };
}

export function isWire({ paths }: Shape): boolean {
  return paths.length > 0;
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
  const marked = new Set(marks.map(({ now }) => now?.nodes));
  const machines = new Set(here.flatMap(({ machine }) => machine ?? []));
  const holders = [...instancesWithChanges(after, module, changes), ...machines].flatMap(
    (instance) => nodeShape(sheet, instance) ?? [],
  );
  return [...marks, ...holders.filter(({ nodes }) => !marked.has(nodes)).map((now): Mark => ({ look: 'inside', now }))];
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
