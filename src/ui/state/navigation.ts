// Going to things: into and out of instances, and to a place that a list names.
import type { Place } from '../../compile/problems';
import { chosenCopy, findCopy, nameOfCopy, neighbourCopy, stepsOfPath } from '../../drawing/copies';
import { frameRect, noteRect } from '../../drawing/figure';
import { drawnName, type ShownItem } from '../../drawing/looks';
import { enclosing, type Rect } from '../../drawing/plane';
import { boundsOf, segmentsOf, type Sheet } from '../../drawing/sheet';
import { selectionOf, sizeOf, type Selection } from '../../edit/change';
import { selectionBounds } from '../../edit/placement';
import { findModule, findNode, type ModelNode } from '../../model/model';
import { reveal } from './camera';
import { chooseIndices, itemsOf, namesOnSheet, pathOfCopy, siteOnShow, type ItemKind } from './copies';
import { currentModule, goTo, select, useDocument } from './document';
import { locate, moduleAt, partsOf, splitPath } from './location';
import { openProperty } from './openProperty';
import { useSheet } from './sheet';
import { useSpotlight } from './spotlight';

const LEGIBLE_ZOOM = 0.6;

export function selectedNodes(): ModelNode[] {
  const { nodes } = useDocument.getState().selection;
  return nodes.size === 0 ? [] : currentModule().nodes.filter(({ name }) => nodes.has(name));
}

/** The selected node, if there is just one and it is an instance. */
export function selectedInstance(): ModelNode | undefined {
  const nodes = selectedNodes();
  return nodes.length === 1 && nodes[0].kind === 'instance' ? nodes[0] : undefined;
}

/** Of an array, it enters the chosen copy. An instance that is left out has no values. */
export function enter(name: string): void {
  const { model, location } = useDocument.getState();
  const module = findModule(model, findNode(currentModule(), name)?.module);
  if (!module) return;
  const instance = location.instance === undefined ? undefined : pathOfCopy('node', name);
  goTo({ module: module.name, instance });
}

/** Goes to another copy of the instance at that depth of the path on show, and as far down in it as before. */
export function stepInstance(depth: number, index: string, value: bigint): void {
  const { model, location, selection } = useDocument.getState();
  const parts = partsOf(location.instance ?? '');
  const { item, host, indices, suffix } = stepsOfPath(model, location.instance ?? '')[depth];
  let copy = chosenCopy(item, host.scope, new Map(indices).set(index, value));
  // An `if` has left the wanted copy out, so the step goes past it.
  if (copy.suffix === suffix && value !== indices.get(index)) {
    const by = value > (indices.get(index) ?? value) ? 1 : -1;
    copy = chosenCopy(item, host.scope, neighbourCopy(item, host.scope, indices, by));
  }
  const wanted = parts.with(depth, nameOfCopy(item, copy));
  const reached = stepsOfPath(model, wanted.join('.')).length;
  goToPath(wanted.slice(0, reached).join('.'), reached === parts.length ? selection : undefined);
}

export function goToPath(instance: string, selection?: Selection): void {
  const module = moduleAt(useDocument.getState().model, instance);
  if (module) goTo({ module: module.name, instance }, selection);
}

/** Selects the drawn item behind one part of a path, and chooses that copy of it. */
function selectCopy(kind: ItemKind, name: string): void {
  const { module, scope } = siteOnShow();
  const found = findCopy(itemsOf(module, kind), name, scope);
  if (!found) return;
  chooseIndices(found.indices);
  select(selectionOf({ [`${kind}s`]: [found.item.name] }));
}

export function leave(): void {
  const [parent, name] = splitPath(useDocument.getState().location.instance ?? '');
  goToPath(parent);
  selectCopy('node', name);
}

export function openModule(name: string): void {
  goTo(locate(useDocument.getState().model, name));
}

export function boundsOfSelection(selection: Selection): Rect {
  const { module, sheet } = useSheet.getState();
  if (sheet.shown.rooms) return boundsWhenUnfolded(sheet, selection);
  const wires = [...selection.channels].flatMap((name) => segmentsOf(sheet.wires.get(name)?.path ?? []));
  const chosen = { ...module, nodes: module.nodes.filter(({ name }) => selection.nodes.has(name)) };
  const others = sizeOf(selection) > selection.channels.size;
  return enclosing([...wires, ...(others ? [selectionBounds(useDocument.getState().model, chosen, selection)] : [])]);
}

/** Beside an unfolded array, things are not where the document has them. The selection may name copies too. */
function boundsWhenUnfolded({ nodes, wires, shown }: Sheet, selection: Selection): Rect {
  const isIn = (names: ReadonlySet<string>, item: ShownItem): boolean =>
    names.has(item.name) || names.has(drawnName(item));
  return enclosing([
    ...[...nodes.values()].filter(({ node }) => isIn(selection.nodes, node)).map(boundsOf),
    ...[...wires.values()]
      .filter(({ channel }) => isIn(selection.channels, channel))
      .flatMap(({ path }) => segmentsOf(path)),
    ...(shown.notes ?? []).filter((_, k) => selection.notes.has(k)).map(noteRect),
    ...(shown.frames ?? []).filter((_, k) => selection.frames.has(k)).map(frameRect),
  ]);
}

export function revealSelection(leastZoom = 0): void {
  const { selection } = useDocument.getState();
  if (sizeOf(selection) > 0) reveal(boundsOfSelection(selection), leastZoom);
}

/** Brings what is lit into view, from the top module if none of it is here. */
export function revealSpotlight(): void {
  const litHere = (): Selection => {
    const { lit } = useSpotlight.getState();
    const { nodes, wires } = useSheet.getState().sheet;
    return selectionOf({
      nodes: [...(lit?.nodes.keys() ?? [])].filter((name) => nodes.has(name)),
      channels: [...(lit?.channels.keys() ?? [])].filter((name) => wires.has(name)),
    });
  };
  if (sizeOf(litHere()) === 0) goToPath('');
  if (sizeOf(litHere()) > 0) reveal(boundsOfSelection(litHere()));
}

export function goToPlace({ module, instance, node, channel, property, item, part }: Place): void {
  goTo({ module, instance });
  const kind = node === undefined ? 'channel' : 'node';
  const name = node ?? channel;
  const isStated = (property === 'assert' || property === 'probes') && item !== undefined;
  if (name === undefined) return isStated ? openProperty({ module, list: property, item }, part ?? '') : undefined;
  selectCopy(kind, name);
  if (sizeOf(useDocument.getState().selection) === 0) return;
  reveal(boundsOfSelection(selectionOf({ [`${kind}s`]: namesOnSheet(kind, name) })), LEGIBLE_ZOOM);
}

/** Selects a node or a channel by its path, such as `r[2][0].q[1]` or `east[0][1]:credit[0]`, and chooses that copy. */
export function goToItem(kind: 'node' | 'channel', path: string): void {
  const [instance, name] = splitPath(path);
  const module = moduleAt(useDocument.getState().model, instance);
  if (module) goToPlace({ module: module.name, instance, [kind]: name });
  // The queue behind an output is found at its machine.
  else if (kind === 'node' && instance !== '') goToItem(kind, instance);
}
