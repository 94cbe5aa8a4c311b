// Going to things: into and out of instances, and to a place that a list names.
import type { Place } from '../../compile/problems';
import { enclosing, type Rect } from '../../drawing/plane';
import { segmentsOf } from '../../drawing/sheet';
import { selectionOf, sizeOf, type Selection } from '../../edit/change';
import { selectionBounds } from '../../edit/placement';
import { findModule, findNode, joinPath, type ModelNode } from '../../model/model';
import { reveal } from './camera';
import { currentModule, goTo, useDocument } from './document';
import { locate, moduleAt, splitPath } from './location';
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

export function enter(name: string): void {
  const { model, location } = useDocument.getState();
  const module = findModule(model, findNode(currentModule(), name)?.module);
  if (!module) return;
  goTo({
    module: module.name,
    instance: location.instance === undefined ? undefined : joinPath(location.instance, name),
  });
}

export function goToPath(instance: string, selection?: Selection): void {
  const module = moduleAt(useDocument.getState().model, instance);
  if (module) goTo({ module: module.name, instance }, selection);
}

export function leave(): void {
  const [parent, name] = splitPath(useDocument.getState().location.instance ?? '');
  goToPath(parent, selectionOf({ nodes: [name] }));
}

export function openModule(name: string): void {
  goTo(locate(useDocument.getState().model, name));
}

export function boundsOfSelection(selection: Selection): Rect {
  const { module, sheet } = useSheet.getState();
  const wires = [...selection.channels].flatMap((name) => segmentsOf(sheet.wires.get(name)?.path ?? []));
  const chosen = { ...module, nodes: module.nodes.filter(({ name }) => selection.nodes.has(name)) };
  const others = sizeOf(selection) > selection.channels.size;
  return enclosing([...wires, ...(others ? [selectionBounds(useDocument.getState().model, chosen, selection)] : [])]);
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

export function goToPlace({ module, instance, node, channel }: Place): void {
  let selection = selectionOf();
  if (node !== undefined) selection = selectionOf({ nodes: [node] });
  else if (channel !== undefined) selection = selectionOf({ channels: [channel] });
  goTo({ module, instance }, selection);
  revealSelection(LEGIBLE_ZOOM);
}

/** Selects a node or a channel by its path. */
export function goToItem(kind: 'node' | 'channel', path: string): void {
  const [instance, name] = splitPath(path);
  const module = moduleAt(useDocument.getState().model, instance);
  if (module) goToPlace({ module: module.name, instance, [kind]: name });
}
