// What each kind of drag does to the document.
import { frameRect, positionOf } from '../../drawing/figure';
import { drawnName, withoutRoom, type ShownChannel, type ShownNode } from '../../drawing/looks';
import { contains, minus, plus, snap, snapPoint, spanning } from '../../drawing/plane';
import { type Sheet, type Wire } from '../../drawing/sheet';
import { bendsBefore, portNear, portOnNode, snapMove, wireNear } from '../../drawing/snapping';
import { dropOnWire, OUTWARD } from '../../edit/attach';
import { EditError, namesOf, selectionOf, sizeOf } from '../../edit/change';
import { canSplice, connect, freePorts, reconnect, setBends } from '../../edit/channels';
import { withNewPort } from '../../edit/machines/wiring';
import { changeFrame, moveItems, withFrameContents } from '../../edit/placement';
import { parsePort, type Channel, type Frame, type Model, type Module, type Point } from '../../model/model';
import { visibleArea } from '../state/camera';
import { currentModule, edit, select, showPreview, useDocument } from '../state/document';
import { useGesture } from '../state/gesture';
import { isMachine } from '../state/rules';
import { showDialog } from '../state/screen';
import { useSheet } from '../state/sheet';
import { announceConnection } from './connecting';
import { drawnPin, isBundlePin, isSharedPin, placedNode, placedPort, type PlacedPort } from './lookups';
import { pointer, reach, type Drag } from './pointer';

export const SPLICE_REACH = 14;

/** A drag whose result depends on the pointer's place alone. */
function previewing(result: (model: Model, module: string, point: Point, final: boolean) => Model): Drag {
  const { model, location } = useDocument.getState();
  return {
    move: (point) => showPreview(result(model, location.module, point, false)),
    drop: (point) => edit((now, module) => result(now, module, point, true)),
  };
}

/** Moves the selection by the node `lead`, or by a note or a frame. One unconnected node can be dropped into a wire. */
export function moveSelection(lead?: string): Drag {
  const { selection, model: before } = useDocument.getState();
  const { sheet, module: host } = useSheet.getState();
  const { nodes } = withFrameContents(host, selection);
  const moving = new Set(sheet.shown.nodes.filter((node) => nodes.has(drawnName(node))).map(({ name }) => name));
  const start = pointer.down;
  const splices = lead !== undefined && sizeOf(selection) === 1 && !sheet.shown.rooms && canSplice(before, host, lead);
  return previewing((model, module, point, final) => {
    const wanted = minus(point, start);
    if (lead === undefined) return moveItems(model, module, selection, snapPoint(wanted));
    const centre = plus(positionOf(placedNode(sheet, lead).node), wanted);
    const hit = splices ? wireNear(sheet, centre, SPLICE_REACH) : undefined;
    const { by, guides } = snapMove(sheet, lead, moving, wanted, Math.max(5, reach(6)));
    useGesture.setState({ guides: hit ? [] : guides });
    return hit ? dropOnWire(model, module, lead, hit.wire, centre, final) : moveItems(model, module, selection, by);
  });
}

/** Where the document keeps a point of the sheet. An unfolded array has pushed its neighbours aside. */
export function drawnPoint(point: Point): Point {
  return withoutRoom(point, useSheet.getState().sheet.shown.rooms);
}

export function drawnBends({ channel }: Wire): readonly Point[] {
  return (channel.look?.drawn ?? channel).via ?? [];
}

/** Moves the bend at `index`, or without one makes a bend where the wire was grabbed. */
export function bendWire(wire: Wire, index?: number): Drag {
  const { name } = wire.channel;
  const via = drawnBends(wire);
  const position = index ?? bendsBefore(wire, pointer.down);
  select(selectionOf({ channels: [name] }));
  return previewing((model, module, point) =>
    setBends(model, module, name, via.toSpliced(position, index === undefined ? 0 : 1, snapPoint(drawnPoint(point)))),
  );
}

/** `corner` is 0 or 1 on each axis. */
export function resizeFrame(frame: Frame, index: number, corner: Point): Drag {
  const { x, y, width, height } = frameRect(frame);
  const fixed: Point = [x + (1 - corner[0]) * width, y + (1 - corner[1]) * height];
  return previewing((model, module, point) => {
    const rect = spanning(drawnPoint(fixed), snapPoint(drawnPoint(point)));
    return changeFrame(model, module, index, {
      at: [rect.x, rect.y],
      size: [Math.max(40, rect.width), Math.max(40, rect.height)],
    });
  });
}

const otherEnd = ({ from, to }: Channel, end: string): string => (from === end ? to : from);

/** The wire that a drag from this pin takes along. Where several may meet, that is only a selected one. */
function wireHeldAt(sheet: Sheet, end: string): ShownChannel | undefined {
  const { selection } = useDocument.getState();
  const own = sheet.shown.channels.filter(
    ({ name, from, to }) => (from === end || to === end) && sheet.wires.has(name),
  );
  const selected = own.find((channel) => selection.channels.has(drawnName(channel)));
  return isSharedPin(sheet, end) ? selected : (selected ?? own.at(0));
}

function isReverseMember(sheet: Sheet, { from, to }: Channel): boolean {
  return placedPort(sheet, from).isInput || !placedPort(sheet, to).isInput;
}

/** A wire that ends at the pointer. It leaves its port straight, and turns half way. */
function loosePath({ at, side }: PlacedPort, point: Point): Point[] {
  const [dx, dy] = OUTWARD[side];
  const distance = (point[0] - at[0]) * dx + (point[1] - at[1]) * dy;
  const ahead = Math.max(20, snap(distance / 2));
  const firstBend = plus(at, [ahead * dx, ahead * dy]);
  const secondBend: Point = dx === 0 ? [point[0], firstBend[1]] : [firstBend[0], point[1]];
  return [at, firstBend, secondBend, point];
}

/**
 * Draws a new wire from a free port. From a port that has a wire, it moves that end of the wire; dropped on a port of the
 * opposite direction, it moves the far end there.
 */
export function pullWire(grabbed: string): Drag {
  const { model } = useDocument.getState();
  const { sheet, module: host } = useSheet.getState();
  const channel = wireHeldAt(sheet, grabbed);
  // The end that stays where it is.
  const anchor = channel ? otherEnd(channel, grabbed) : grabbed;
  const port = placedPort(sheet, anchor);
  const all = [...sheet.nodes].flatMap(([name, { figure }]) => [...figure.ports.keys()].map((own) => `${name}.${own}`));
  // On a node's body any fitting port will do. A loop back to the same node must be meant exactly.
  const elsewhere = (end: string): boolean => parsePort(end).node !== parsePort(anchor).node;
  const fitting = all.filter((end) => elsewhere(end) && placedPort(sheet, end).isInput !== port.isInput);
  const freePins = new Set(freePorts(model, host, port.isInput ? 'outputs' : 'inputs'));
  const free = fitting.filter((end) => freePins.has(drawnPin(sheet, end)));
  const targetAt = (point: Point): string | undefined => {
    if (Math.hypot(...minus(point, pointer.down)) <= reach(12)) return grabbed;
    const nearby = Math.max(12, reach(16));
    return (
      portNear(sheet, all, point, 8) ??
      portOnNode(sheet, free, point, nearby) ??
      portOnNode(sheet, fitting, point, nearby) ??
      portOnNode(sheet, all, point, 0)
    );
  };
  const endsWith = (end: string): [from: string, to: string] => {
    const { isInput } = placedPort(sheet, end);
    if (channel && isReverseMember(sheet, channel)) return channel.from === grabbed ? [end, anchor] : [anchor, end];
    // Between two inputs or two outputs, only a reverse member can run. The pin without the bundle says which way.
    if (!channel && isInput === port.isInput)
      return isBundlePin(sheet, end) === isInput ? [end, anchor] : [anchor, end];
    const kept = channel && isInput === port.isInput ? grabbed : anchor;
    return isInput ? [kept, end] : [end, kept];
  };
  const wiredTo = (end: string): Model => {
    if (end === grabbed) return model;
    const [from, to] = endsWith(end).map((own) => drawnPin(sheet, own));
    return channel ? reconnect(model, host.name, drawnName(channel), from, to) : connect(model, host.name, from, to);
  };
  /** On a machine's body the wire gets a new port, unless one is free. */
  const machineAt = (point: Point): ShownNode | undefined => {
    const target = targetAt(point);
    if (target === grabbed || free.includes(target ?? '') || portNear(sheet, all, point, 8)) return undefined;
    return [...sheet.nodes.values()].find(
      ({ node, figure }) =>
        isMachine(node) && elsewhere(`${node.name}.`) && contains(figure.body, minus(point, positionOf(node))),
    )?.node;
  };
  const wiredToNewPort = (node: ShownNode): Model => {
    const far = drawnPin(sheet, anchor);
    const added = withNewPort(model, host.name, drawnName(node), port.isInput ? 'outputs' : 'inputs', far);
    const own = `${drawnName(node)}.${added.port}`;
    const [from, to] = port.isInput ? [own, far] : [far, own];
    return channel
      ? reconnect(added.model, host.name, drawnName(channel), from, to)
      : connect(added.model, host.name, from, to);
  };
  /** Undefined where the wire would end in the open. */
  const wiringAt = (point: Point): (() => Model) | undefined => {
    const node = machineAt(point);
    if (node) return () => wiredToNewPort(node);
    const target = targetAt(point);
    return target === undefined ? undefined : () => wiredTo(target);
  };
  const previewAt = (point: Point): Model | undefined => {
    try {
      return wiringAt(point)?.();
    } catch (error) {
      if (error instanceof EditError) return undefined;
      throw error;
    }
  };
  return {
    move(point) {
      const preview = previewAt(point);
      const path = loosePath(port, point);
      useGesture.setState({ loose: preview ? undefined : { path, channel: channel?.name } });
      showPreview(preview);
    },
    drop(point) {
      if (!contains(visibleArea(), point)) return;
      const wiring = wiringAt(point);
      if (!wiring) {
        if (!channel) showDialog({ kind: 'add', at: point, port: anchor });
      } else if (edit(wiring) && !channel) announceNewWire(host, point);
    },
  };
}

function announceNewWire(before: Module, at: Point): void {
  const known = namesOf(before.channels);
  const added = currentModule().channels.find(({ name }) => !known.has(name));
  if (added) announceConnection(added.name, at);
}
