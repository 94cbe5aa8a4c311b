// What each kind of drag does to the document.
import { frameRect, positionOf } from '../../drawing/figure';
import { contains, minus, plus, snap, snapPoint, spanning } from '../../drawing/plane';
import { portAt, type Wire } from '../../drawing/sheet';
import { bendsBefore, portNear, snapMove, wireNear } from '../../drawing/snapping';
import { dropOnWire, OUTWARD } from '../../edit/attach';
import { channelAt, selectionOf, sizeOf } from '../../edit/change';
import { canSplice, connect, freePorts, reconnect, setBends } from '../../edit/channels';
import { changeFrame, moveItems, withFrameContents } from '../../edit/placement';
import { portsOf } from '../../primitives/registry';
import type { Model, Point } from '../../model/model';
import { visibleArea } from '../state/camera';
import { edit, select, showPreview, useDocument } from '../state/document';
import { tell } from '../state/notices';
import { showDialog } from '../state/screen';
import { useSheet } from '../state/sheet';
import { pointer, reach, useGesture, type Drag } from './gesture';

export const SPLICE_REACH = 14;

/** A drag whose result depends on the pointer's place alone. */
function previewing(result: (model: Model, module: string, point: Point) => Model): Drag {
  const { model, location } = useDocument.getState();
  return {
    move: (point) => showPreview(result(model, location.module, point)),
    drop: (point) => void edit((now, module) => result(now, module, point)),
  };
}

/** Moves the selection by the node `lead`, or by a note or a frame. One unconnected node can be dropped into a wire. */
export function moveSelection(lead?: string): Drag {
  const { selection, model: before } = useDocument.getState();
  const { sheet, module: host } = useSheet.getState();
  const moving = withFrameContents(host, selection).nodes;
  const start = pointer.down;
  const splices = lead !== undefined && sizeOf(selection) === 1 && canSplice(before, host, lead);
  return previewing((model, module, point) => {
    const wanted = minus(point, start);
    if (lead === undefined) return moveItems(model, module, selection, snapPoint(wanted));
    const centre = plus(positionOf(sheet.nodes.get(lead)!.node), wanted);
    const hit = splices ? wireNear(sheet, centre, SPLICE_REACH) : undefined;
    const { by, guides } = snapMove(sheet, lead, moving, wanted, Math.max(5, reach(6)));
    useGesture.setState({ guides: hit ? [] : guides });
    return hit ? dropOnWire(model, module, lead, hit.wire, centre) : moveItems(model, module, selection, by);
  });
}

/** Moves the bend at `index`, or without one makes a bend where the wire was grabbed. */
export function bendWire(wire: Wire, index?: number): Drag {
  const { name, via = [] } = wire.channel;
  const position = index ?? bendsBefore(wire, pointer.down);
  select(selectionOf({ channels: [name] }));
  return previewing((model, module, point) =>
    setBends(model, module, name, via.toSpliced(position, index === undefined ? 0 : 1, snapPoint(point))),
  );
}

/** `corner` is 0 or 1 on each axis. */
export function resizeFrame(index: number, corner: Point): Drag {
  const { x, y, width, height } = frameRect(useSheet.getState().module.frames![index]);
  const fixed: Point = [x + (1 - corner[0]) * width, y + (1 - corner[1]) * height];
  return previewing((model, module, point) => {
    const rect = spanning(fixed, snapPoint(point));
    return changeFrame(model, module, index, {
      at: [rect.x, rect.y],
      size: [Math.max(40, rect.width), Math.max(40, rect.height)],
    });
  });
}

/** Draws a new wire from a free port. From a port that has one, it carries that end of the wire elsewhere. */
export function pullWire(grabbed: string): Drag {
  const { model } = useDocument.getState();
  const { sheet, module: host } = useSheet.getState();
  const channel = sheet.wires.get(channelAt(host, grabbed)?.name ?? '')?.channel;
  const anchor = !channel ? grabbed : channel.from === grabbed ? channel.to : channel.from;
  const port = portAt(sheet.nodes, anchor)!;
  const side = port.isInput ? 'outputs' : 'inputs';
  const free = [...freePorts(model, host, side), ...(channel ? [grabbed] : [])];
  const near = (ports: readonly string[], point: Point): string | undefined =>
    portNear(sheet, ports, point, Math.max(12, reach(16)));
  const leftStart = (point: Point): boolean => Math.hypot(...minus(point, pointer.down)) > reach(16);
  const wiredTo = (end: string): Model => {
    const [from, to] = port.isInput ? [end, anchor] : [anchor, end];
    return channel ? reconnect(model, host.name, channel.name, from, to) : connect(model, host.name, from, to);
  };
  const everyPort = (sides: readonly ('inputs' | 'outputs')[]): string[] =>
    host.nodes.flatMap((node) =>
      sides.flatMap((each) => portsOf(node, model)[each].map((name) => `${node.name}.${name}`)),
    );
  return {
    move(point) {
      const target = leftStart(point) ? near(free, point) : undefined;
      const [dx, dy] = OUTWARD[port.side];
      const ahead = Math.max(20, snap(((point[0] - port.at[0]) * dx + (point[1] - port.at[1]) * dy) / 2));
      const bend = plus(port.at, [ahead * dx, ahead * dy]);
      const path: Point[] = [port.at, bend, dx === 0 ? [point[0], bend[1]] : [bend[0], point[1]], point];
      useGesture.setState({ loose: target ? undefined : { path, channel: channel?.name } });
      showPreview(target === undefined ? undefined : wiredTo(target));
    },
    drop(point) {
      if (!leftStart(point) || !contains(visibleArea(), point)) return;
      // A port that is taken gets the edit's own explanation.
      const target = near(free, point) ?? near(everyPort([side]), point);
      if (target) edit(() => wiredTo(target));
      else if (near(everyPort(['inputs', 'outputs']), point)) tell('A channel runs from an output to an input.');
      else if (!channel) showDialog({ kind: 'add', at: point, port: anchor });
    },
  };
}
