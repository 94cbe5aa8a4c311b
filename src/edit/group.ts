// Grouping: makes a module of the selection.
import { figureOf, positionOf } from '../drawing/figure';
import { centreOf, snap, snapPoint, type Rect } from '../drawing/plane';
import { isAutomaticName, placeNodes, portAt } from '../drawing/sheet';
import { writeReference } from '../elaborate/ends';
import { unmarked } from '../elaborate/twins';
import type { Channel, Model, ModelNode, Module } from '../model/model';
import { freshName } from '../model/names';
import { isPortNode } from '../primitives/registry';
import {
  EditError,
  everythingIn,
  moduleNamed,
  namesOf,
  nodeNamed,
  nonEmpty,
  patch,
  revise,
  selectionOf,
  takenNames,
  withModule,
} from './change';
import type { Edited, Selection } from './change';
import { bundleAlong, keyOfEnd } from './channels';
import { excerpt } from './clipboard';
import { nodeAt, withAlternatives } from './ends';
import { paramsReadIn } from './formulas';
import { addModule } from './modules';
import { followPaths } from './paths';
import { nearestRoom, selectionBounds, withFrameContents } from './placement';
import { indicesOf } from './ranges';

const PORT_MARGIN = 90;
const PORT_PITCH = 50;

/** For each kind of port node: which end of a crossing channel is inside the group, and what the port is called. */
const PORT_KINDS = [
  { kind: 'input', near: 'to', far: 'from', stem: 'in', ownPort: 'o' },
  { kind: 'output', near: 'from', far: 'to', stem: 'out', ownPort: 'i' },
] as const;

/** The channels that cross the border of a group, each cut in two at a new port node. */
interface Border {
  readonly ports: readonly ModelNode[];
  /** The halves in the new module. */
  readonly inner: readonly Channel[];
  /** By the whole channel: the half that stays in the host. */
  readonly outer: ReadonlyMap<Channel, Channel>;
}

/** The ports stand beside `box`, from top to bottom as their channels are drawn. */
function cutBorder(model: Model, host: Module, inside: ReadonlySet<string>, box: Rect, instance: string): Border {
  const placed = placeNodes(model, host);
  const ports: ModelNode[] = [];
  const inner: Channel[] = [];
  const outer = new Map<Channel, Channel>();
  const taken = takenNames(host.nodes.filter(({ name }) => inside.has(name)));
  const isInside = (end: string): boolean => inside.has(nodeAt(model, host, end));
  const heightOf = (end: string): number =>
    portAt(placed, keyOfEnd(model, host, end))?.at[1] ?? positionOf(nodeNamed(host, nodeAt(model, host, end)))[1];
  for (const { kind, near, far, stem, ownPort } of PORT_KINDS) {
    const crossing = host.channels.filter((channel) => isInside(channel[near]) && !isInside(channel[far]));
    crossing.sort((a, b) => heightOf(a[near]) - heightOf(b[near]));
    const x = snap(kind === 'input' ? box.x - PORT_MARGIN : box.x + box.width + PORT_MARGIN);
    let y = -Infinity;
    for (const channel of crossing) {
      const wanted = unmarked(channel.name);
      const port = freshName(isAutomaticName(wanted) ? stem : wanted, taken);
      taken.add(port);
      y = Math.max(y + PORT_PITCH, snap(heightOf(channel[near])));
      // A bus crosses at an array of ports, with a copy for each of its channels.
      const shape = { for: channel.for, if: channel.if, bundle: bundleAlong(model, host, channel) };
      const copy = writeReference({ name: port, subscripts: indicesOf(channel) });
      ports.push(patch<ModelNode>({ name: port, kind, at: [x, y] }, shape));
      inner.push(patch(channel, { [far]: `${copy}.${ownPort}`, via: undefined, assert: undefined }));
      outer.set(channel, patch(channel, { [near]: `${instance}.${copy}`, via: undefined }));
    }
  }
  return { ports, inner, outer };
}

/** Moves the selection into a new module, and puts an instance of it in its place. The module's own ports stay outside. */
export function group(model: Model, module: string, selection: Selection, wantedName = 'group'): Edited {
  const host = moduleNamed(model, module);
  const chosen = withFrameContents(host, selection);
  const wanted = withAlternatives(host, chosen.nodes);
  const inside = namesOf(host.nodes.filter((node) => wanted.has(node.name) && !isPortNode(node)));
  if (inside.size === 0)
    throw new EditError("Select the nodes to group. A module's own ports cannot move into another.");
  const { notes, frames } = excerpt(model, host, chosen);
  const part = { ...excerpt(model, host, selectionOf({ nodes: inside })), notes, frames };
  const box = selectionBounds(model, part, everythingIn(part));
  const outside = host.nodes.filter(({ name }) => !inside.has(name));
  // An instance of a missing module must not come to mean the new one.
  const mentioned = model.modules.flatMap(({ nodes }) => nodes.map((node) => node.module));
  const name = freshName(wantedName, new Set([...namesOf(model.modules), ...mentioned]));
  const instance = freshName(name, takenNames(outside));

  const { ports, inner, outer } = cutBorder(model, host, inside, box, instance);
  const params = paramsReadIn(model, host, [...part.nodes, ...part.channels, ...inner]);
  const args = nonEmpty(Object.fromEntries(Object.keys(params ?? {}).map((param) => [param, param])));
  const unplaced = patch<ModelNode>({ name: instance, kind: 'instance', module: name }, { args });
  const moved = namesOf(part.channels);
  const added = addModule(model, {
    ...part,
    name,
    params,
    nodes: [...ports, ...part.nodes],
    channels: [...part.channels, ...inner],
  });
  // Its first wire stays straight, if there is room.
  const firstPort = ports[0] && figureOf(unplaced, added.model).ports.get(ports[0].name);
  const [x, middleY] = snapPoint(centreOf(box));
  const y = firstPort ? positionOf(ports[0])[1] - firstPort.at[1] : middleY;
  const node = { ...unplaced, at: nearestRoom(added.model, { ...host, nodes: outside }, unplaced, [x, y]) };
  const result = withModule(added.model, module, () => ({
    nodes: [...outside, node],
    channels: revise(host.channels, (channel) =>
      moved.has(channel.name) ? undefined : (outer.get(channel) ?? channel),
    ),
    notes: nonEmpty(host.notes?.filter((_, k) => !chosen.notes.has(k))),
    frames: nonEmpty(host.frames?.filter((_, k) => !chosen.frames.has(k))),
  }));
  const followed = followPaths(model, result, module, (steps) => {
    const grouped = steps[0].kind === 'node' ? inside : moved;
    return grouped.has(steps[0].name) ? [{ kind: 'node', name: instance, indices: [] }, ...steps] : steps;
  });
  return { model: followed, selection: selectionOf({ nodes: [instance] }) };
}
