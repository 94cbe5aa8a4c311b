// Finding on the sheet what a gesture has named. A miss is a fault of the editor, so it throws.
import { portAt, type PlacedNode, type Sheet } from '../../drawing/sheet';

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
