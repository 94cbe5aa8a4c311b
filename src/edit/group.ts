import { figureOf, positionOf } from '../drawing/figure';
import { centreOf, snap, snapPoint } from '../drawing/plane';
import { isAutomaticName, placeNodes, portAt } from '../drawing/sheet';
import { parsePort, type Channel, type Model, type ModelNode } from '../model/model';
import { freshName } from '../model/names';
import { isPortNode } from '../primitives/registry';
import {
  EditError,
  everythingIn,
  moduleNamed,
  namesOf,
  nonEmpty,
  patch,
  revise,
  selectionOf,
  withModule,
} from './change';
import type { Edited, Selection } from './change';
import { excerpt } from './clipboard';
import { addModule } from './modules';
import { followPaths, startsWithNode } from './paths';
import { nearestRoom, selectionBounds, withFrameContents } from './placement';

const PORT_MARGIN = 90;
const PORT_PITCH = 50;

/** Moves the selection into a new module, and puts an instance of it in its place. The module's own ports stay outside. */
export function group(model: Model, module: string, selection: Selection, wantedName = 'group'): Edited {
  const host = moduleNamed(model, module);
  const chosen = withFrameContents(host, selection);
  const inside = namesOf(host.nodes.filter((node) => chosen.nodes.has(node.name) && !isPortNode(node)));
  if (inside.size === 0)
    throw new EditError("Select the nodes to group. A module's own ports cannot move into another.");
  const { notes, frames } = excerpt(host, chosen);
  const part = { ...excerpt(host, selectionOf({ nodes: inside })), notes, frames };
  const box = selectionBounds(model, part, everythingIn(part));
  const placed = placeNodes(model, host);
  const outside = host.nodes.filter(({ name }) => !inside.has(name));
  // An instance of a missing module must not come to mean the new one.
  const mentioned = model.modules.flatMap(({ nodes }) => nodes.map((node) => node.module));
  const name = freshName(wantedName, new Set([...namesOf(model.modules), ...mentioned]));
  const instance = freshName(name, namesOf(outside));

  // Each channel that crosses the border gets a port, from top to bottom as they are drawn.
  const ports: ModelNode[] = [];
  const inner: Channel[] = [];
  const outer = new Map<Channel, Channel>();
  const taken = new Set(inside);
  for (const [kind, near, far] of [
    ['input', 'to', 'from'],
    ['output', 'from', 'to'],
  ] as const) {
    const heightOf = (channel: Channel): number =>
      portAt(placed, channel[near])?.at[1] ?? positionOf(placed.get(parsePort(channel[near]).node)!.node)[1];
    const crossing = host.channels.filter(
      (channel) => inside.has(parsePort(channel[near]).node) && !inside.has(parsePort(channel[far]).node),
    );
    let y = -Infinity;
    for (const channel of crossing.sort((a, b) => heightOf(a) - heightOf(b))) {
      const port = freshName(isAutomaticName(channel.name) ? (kind === 'input' ? 'in' : 'out') : channel.name, taken);
      taken.add(port);
      y = Math.max(y + PORT_PITCH, snap(heightOf(channel)));
      ports.push({
        name: port,
        kind,
        at: [snap(kind === 'input' ? box.x - PORT_MARGIN : box.x + box.width + PORT_MARGIN), y],
      });
      inner.push(
        patch(channel, { [far]: `${port}.${kind === 'input' ? 'o' : 'i'}`, via: undefined, assert: undefined }),
      );
      outer.set(channel, patch(channel, { [near]: `${instance}.${port}`, via: undefined }));
    }
  }

  const args = nonEmpty(Object.fromEntries(Object.keys(part.params ?? {}).map((param) => [param, param])));
  const unplaced = patch<ModelNode>({ name: instance, kind: 'instance', module: name }, { args });
  const moved = namesOf(part.channels);
  const added = addModule(model, {
    ...part,
    name,
    nodes: [...ports, ...part.nodes],
    channels: [...part.channels, ...inner],
  });
  // Its first wire stays straight, if there is room.
  const firstPort = ports[0] && figureOf(unplaced, added.model).ports.get(ports[0].name)!;
  const [x, y] = snapPoint(centreOf(box));
  const node = {
    ...unplaced,
    at: nearestRoom(added.model, { ...host, nodes: outside }, unplaced, [
      x,
      firstPort ? positionOf(ports[0])[1] - firstPort.at[1] : y,
    ]),
  };
  const result = withModule(added.model, module, () => ({
    nodes: [...outside, node],
    channels: revise(host.channels, (channel) =>
      moved.has(channel.name) ? undefined : (outer.get(channel) ?? channel),
    ),
    notes: nonEmpty(host.notes?.filter((_, k) => !chosen.notes.has(k))),
    frames: nonEmpty(host.frames?.filter((_, k) => !chosen.frames.has(k))),
  }));
  return {
    model: followPaths(model, result, module, (parts, kind) =>
      (startsWithNode(parts, kind) ? inside : moved).has(parts[0]) ? [instance, ...parts] : parts,
    ),
    selection: selectionOf({ nodes: [instance] }),
  };
}
