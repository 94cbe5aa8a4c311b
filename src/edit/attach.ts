// Fitting a node to what is there: into a wire, or onto a free port.
import { figureOf, type FigurePort } from '../drawing/figure';
import { drawnName } from '../drawing/looks';
import { pinsOf } from '../drawing/pins';
import { minus, plus, snapPoint, type Side } from '../drawing/plane';
import type { Wire } from '../drawing/sheet';
import { bendsBefore, nearestOnPath } from '../drawing/snapping';
import { mustGet } from '../model/maps';
import type { Model, ModelNode, Point } from '../model/model';
import { allOf } from './arrays/algebra';
import { findPin, wholeTerminal, wiresAt } from './arrays/terminals';
import { EditError, moduleNamed, nodeNamed, patch } from './change';
import { connect, repeatedLike, splice } from './channels';
import { withNode } from './nodes';
import { writeRanges } from './ranges';
import { makeRoom } from './room';

export const OUTWARD: Readonly<Record<Side, Point>> = { left: [-1, 0], right: [1, 0], top: [0, -1], bottom: [0, 1] };

/** The node, turned so that packets flow through it in a direction. */
export function facing(node: ModelNode, [dx, dy]: Point): ModelNode {
  const flip = dx < 0 || undefined;
  if (dy === 0) return patch(node, { rotate: undefined, flip });
  return patch(node, { rotate: dy > 0 ? 90 : 270, flip });
}

/**
 * Splices a node into a wire near a point, turned along it and with its first input on it. Once that is `final`, a
 * straight wire makes room. During a drag that would shift the drawing under the user's hand.
 */
export function dropOnWire(
  model: Model,
  module: string,
  name: string,
  wire: Wire,
  point: Point,
  final: boolean,
): Model {
  let spliced: Model;
  try {
    spliced = splice(model, module, name, drawnName(wire.channel), bendsBefore(wire, point));
  } catch (error) {
    // Why the node does not fit this wire is said when it is dropped.
    if (final || !(error instanceof EditError)) throw error;
    return withNode(model, module, name, () => ({ at: snapPoint(point) }));
  }
  const { at, heading } = nearestOnPath(wire.path, snapPoint(point));
  const placed = withNode(spliced, module, name, (old) => {
    const node = facing(old, heading);
    const [firstInput] = pinsOf(model, undefined, node);
    const [x, y] = mustGet(figureOf(node, model).ports, firstInput.name).at;
    return { rotate: node.rotate, flip: node.flip, at: minus(at, heading[0] === 0 ? [x, 0] : [0, y]) };
  });
  return final && wire.path.length === 2 ? makeRoom(placed, module, name, wire.path[0], wire.path[1]) : placed;
}

/**
 * Wires a node to the port `end`, with its own first port at `point`. Without a point it goes a little way straight
 * ahead of that port.
 */
export function attachToPort(
  model: Model,
  module: string,
  name: string,
  end: string,
  port: FigurePort,
  point?: Point,
): Model {
  const old = nodeNamed(moduleNamed(model, module), name);
  const own = pinsOf(model, undefined, old).find(({ isInput }) => isInput !== port.isInput)?.name;
  if (own === undefined) throw new EditError(`"${name}" has no ${port.isInput ? 'output' : 'input'}.`);
  const [dx, dy] = OUTWARD[port.side];
  const target = snapPoint(point ?? plus(port.at, [60 * dx, 60 * dy]));
  // Behind the port it faces the other way, as on the return path of a loop.
  const ahead = (target[0] - port.at[0]) * dx + (target[1] - port.at[1]) * dy >= 0;
  const node = facing(old, ahead === port.isInput ? [-dx, -dy] : [dx, dy]);
  const at = minus(target, mustGet(figureOf(node, model).ports, own).at);
  const placed = withNode(model, module, name, () => ({ rotate: node.rotate, flip: node.flip, at }));
  const repeated = repeatedForPin(placed, module, name, end);
  const key = `${name}.${own}`;
  return port.isInput ? connect(repeated, module, key, end) : connect(repeated, module, end, key);
}

/** At an unwired pin of an array, a new node gets a copy for each port there. */
function repeatedForPin(model: Model, module: string, name: string, key: string): Model {
  const host = moduleNamed(model, module);
  const pin = findPin(model, host, key);
  if (!pin || wiresAt(model, host, pin).length > 0) return model;
  const { axes, conditions } = wholeTerminal(model, host, pin);
  return repeatedLike(model, module, name, { for: writeRanges(axes), if: allOf(conditions) });
}
