// Finding on the sheet what a gesture has named. A miss is a fault of the editor, so it throws.
import { drawnName } from '../../drawing/looks';
import { isMultiple } from '../../drawing/pins';
import { portAt, type PlacedNode, type Sheet } from '../../drawing/sheet';
import { isArray } from '../../elaborate/repeat';
import { parsePort } from '../../model/model';

export type PlacedPort = NonNullable<ReturnType<typeof portAt>>;

export function placedNode({ nodes }: Sheet, name: string): PlacedNode {
  const placed = nodes.get(name);
  if (!placed) throw new Error(`The node ${name} is not on the sheet.`);
  return placed;
}

/** `end` is `node.port`. */
export function placedPort({ nodes }: Sheet, end: string): PlacedPort {
  const port = portAt(nodes, end);
  if (!port) throw new Error(`The port ${end} is not on the sheet.`);
  return port;
}

/** The pin as edits know it. A pin of a copy in an unfolded array stands for the array's. */
export function drawnPin(sheet: Sheet, end: string): string {
  const { node: name, port } = parsePort(end);
  const { node } = placedNode(sheet, name);
  return `${drawnName(node)}.${node.look?.tile?.ports.find((own) => own.name === port)?.pin ?? port}`;
}

/** Whether more than one wire may meet there. */
export function isSharedPin(sheet: Sheet, end: string): boolean {
  const { node: name, port } = parsePort(end);
  const { look } = placedNode(sheet, name).node;
  if (!look) return false;
  return isArray(look.drawn) || look.pins.some((pin) => pin.name === port && isMultiple(pin));
}

export function isBundlePin(sheet: Sheet, end: string): boolean {
  const { port } = parsePort(drawnPin(sheet, end));
  const pins = placedNode(sheet, parsePort(end).node).node.look?.pins ?? [];
  return pins.some(({ name, bundle }) => name === port && bundle !== undefined);
}
