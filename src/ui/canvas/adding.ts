// Putting new things on the sheet.
import { centreOf, contains, grown, overlap, plus, shifted, snapPoint, type Rect } from '../../drawing/plane';
import { boundsOf, middleOf } from '../../drawing/sheet';
import { wireNear } from '../../drawing/snapping';
import { attachToPort, dropOnWire } from '../../edit/attach';
import { moduleNamed, type Edited } from '../../edit/change';
import { canSplice } from '../../edit/channels';
import type { Copied } from '../../edit/libraries/place';
import { withNewPort } from '../../edit/machines/wiring';
import { importModule } from '../../edit/modules';
import { addNode, blankInstance, blankNode } from '../../edit/nodes';
import { freeSpot, moveItems, selectionBounds } from '../../edit/placement';
import type { Model, ModelNode, Point } from '../../model/model';
import { keepingWhole, toSheet, visibleArea } from '../state/camera';
import { edit } from '../state/document';
import { libraryNamed } from '../state/libraries';
import { revealSelection } from '../state/navigation';
import { isMachine } from '../state/rules';
import { useSheet } from '../state/sheet';
import { homeOf } from '../state/topics';
import { drawnPoint, SPLICE_REACH } from './drags';
import { drawnPin, placedPort } from './lookups';
import { pointer } from './pointer';

/** Something that can be placed. */
export interface Part {
  readonly source: 'primitive' | 'document' | 'library';
  readonly name: string;
  /** The name of a library that the user has added. Without it, a library's part is built in. */
  readonly library?: string;
}

/** A point, a port to wire the node to, or a channel to put it in. */
export interface Target {
  readonly at?: Point;
  readonly port?: string;
  readonly channel?: string;
}

export const PART_TYPE = 'application/x-garland-part';

export function templateOf({ source, name }: Part): ModelNode {
  return source === 'primitive' ? blankNode(name) : blankInstance(name);
}

/** At the pointer, or else in the middle of the view. */
export function insertionPoint(): Point {
  const at = pointer.over && toSheet(pointer.over);
  return at && contains(visibleArea(), at) ? at : centreOf(visibleArea());
}

/** Moves down from the shift `wanted` until the shifted rectangle covers no node, and gives that shift. */
export function roomFor(rect: Rect, wanted: Point): Point {
  const taken = [...useSheet.getState().sheet.nodes.values()].map((placed) => grown(boundsOf(placed), 4));
  let by = wanted;
  while (taken.some((other) => overlap(other, shifted(rect, by)))) by = plus(by, [0, 20]);
  return by;
}

/** A library's module is copied into the document before it is placed. */
function supply(model: Model, module: string, part: Part): Copied {
  if (part.library !== undefined) return libraryNamed(part.library).copyInto(model, module, part.name);
  if (part.source !== 'library') return { model, instance: templateOf(part), remarks: [] };
  const imported = importModule(model, homeOf(part.name), part.name);
  return { model: imported.model, instance: blankInstance(imported.name), remarks: imported.remarks };
}

function place(before: Model, module: string, part: Part, target: Target): Edited {
  const { model, instance, remarks } = supply(before, module, part);
  return { ...placeNode(model, module, instance, target), remarks };
}

function placeNode(host: Model, module: string, template: ModelNode, { at, port, channel }: Target): Edited {
  const { sheet } = useSheet.getState();
  const area = visibleArea();
  const start: Point = [area.x + Math.min(area.width / 4, 160), area.y + area.height / 2];
  const spot = at
    ? snapPoint(drawnPoint(at))
    : freeSpot(host, moduleNamed(host, module), template, start, area.x + area.width);
  const { model, selection } = addNode(host, module, template, spot);
  const [name] = selection.nodes;

  if (port !== undefined) {
    const side = placedPort(sheet, port).isInput ? 'outputs' : 'inputs';
    const attached = attachToPort(
      isMachine(template) ? withNewPort(model, module, name, side, drawnPin(sheet, port)).model : model,
      module,
      name,
      drawnPin(sheet, port),
      placedPort(sheet, port),
      at && drawnPoint(at),
    );
    const by = roomFor(selectionBounds(attached, moduleNamed(attached, module), selection), [0, 0]);
    return { model: moveItems(attached, module, selection, by), selection };
  }
  const chosen = sheet.wires.get(channel ?? '');
  if (chosen) return { model: dropOnWire(model, module, name, chosen, middleOf(chosen.path), true), selection };
  if (!at || sheet.shown.rooms || !canSplice(model, moduleNamed(model, module), name)) return { model, selection };
  const hit = wireNear(sheet, at, SPLICE_REACH);
  return { model: hit ? dropOnWire(model, module, name, hit.wire, at, true) : model, selection };
}

export function addPart(part: Part, target: Target = {}): void {
  const keepWhole = keepingWhole();
  const wires = useSheet.getState().sheet.wires.size;
  if (!edit((model, module) => place(model, module, part, target))) return;
  // A wire that made room may have pushed other nodes out of view.
  if (target.port === undefined && useSheet.getState().sheet.wires.size > wires) keepWhole();
  revealSelection();
}
