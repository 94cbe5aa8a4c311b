// The commands that move, turn, align and lay out nodes.
import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignHorizontalDistributeCenter,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignVerticalDistributeCenter,
  FlipHorizontal2,
  FlipVertical2,
  RotateCcwSquare,
  RotateCwSquare,
  Workflow,
  type LucideIcon,
} from 'lucide-react';
import { GRID } from '../../drawing/plane';
import { namesOf } from '../../edit/change';
import { alignNodes, distributeNodes, moveItems, setPositions, turnNodes, type Turn } from '../../edit/placement';
import type { Point } from '../../model/model';
import { setViewport, useCamera, zoomToFit } from '../state/camera';
import { currentModule, edit, useDocument } from '../state/document';
import { revealSelection } from '../state/navigation';
import { tell } from '../state/notices';
import { whileBusy } from '../state/screen';
import { hasNodes, selected } from '../state/selection';
import type { Command } from '../widgets/command';
import { reader } from '../workers/reader';
import { canCopy } from './clipboard';

const PAN = 60;
/** Presses that follow each other this closely are one undo step. */
const NUDGE_MS = 600;
let nudge = { time: -Infinity, gesture: {} };

function turn(label: string, icon: LucideIcon, keys: string, how: Turn): Command {
  return {
    label,
    icon,
    keys: [keys],
    repeats: true,
    enabled: hasNodes(),
    run: () => edit((model, module, { nodes }) => turnNodes(model, module, nodes, how)),
  };
}

function align(label: string, icon: LucideIcon, axis: 0 | 1, side: 0 | 0.5 | 1): Command {
  return {
    label,
    icon,
    enabled: hasNodes(2),
    run: () => edit((model, module, { nodes }) => alignNodes(model, module, nodes, axis, side)),
  };
}

function distribute(label: string, icon: LucideIcon, axis: 0 | 1): Command {
  return {
    label,
    icon,
    enabled: hasNodes(3),
    run: () => edit((model, module, { nodes }) => distributeNodes(model, module, nodes, axis)),
  };
}

/** Moves the selection, or without one the view. */
function move(direction: string, [dx, dy]: Point): Command {
  const run = (): void => {
    const { x, y, zoom } = useCamera.getState().viewport;
    if (!canCopy()) return setViewport({ x: x - dx * PAN, y: y - dy * PAN, zoom });
    const time = performance.now();
    nudge = { time, gesture: time - nudge.time < NUDGE_MS ? nudge.gesture : {} };
    edit((model, module, selection) => moveItems(model, module, selection, [dx * GRID, dy * GRID]), nudge.gesture);
    revealSelection();
  };
  return { label: `Move ${direction.toLowerCase()}`, keys: [`Arrow${direction}`], run };
}

async function layOut(): Promise<void> {
  const { model, location } = useDocument.getState();
  const whole = selected().nodes.size < 2;
  const names = whole ? namesOf(currentModule().nodes) : selected().nodes;
  const places = await whileBusy('Laying out…', () =>
    reader.call((remote) => remote.arrange(model, location.module, names)),
  );
  if (useDocument.getState().model.modules !== model.modules)
    return tell('The drawing changed while it was being laid out, so it stays as it is.');
  edit((now) => setPositions(now, location.module, places));
  if (whole) zoomToFit();
  else revealSelection();
}

export const TURN = {
  clockwise: turn('Rotate clockwise', RotateCwSquare, 'R', 'clockwise'),
  anticlockwise: turn('Rotate anticlockwise', RotateCcwSquare, 'Shift+R', 'anticlockwise'),
  // The icons are named after the mirror's line.
  horizontal: turn('Flip horizontally', FlipVertical2, 'Shift+H', 'horizontal'),
  vertical: turn('Flip vertically', FlipHorizontal2, 'Shift+V', 'vertical'),
};

export const ALIGN = [
  align('Align left edges', AlignStartVertical, 0, 0),
  align('Align in a column', AlignCenterVertical, 0, 0.5),
  align('Align right edges', AlignEndVertical, 0, 1),
  distribute('Distribute across', AlignHorizontalDistributeCenter, 0),
  align('Align top edges', AlignStartHorizontal, 1, 0),
  align('Align in a row', AlignCenterHorizontal, 1, 0.5),
  align('Align bottom edges', AlignEndHorizontal, 1, 1),
  distribute('Distribute down', AlignVerticalDistributeCenter, 1),
];

export const MOVE = [move('Left', [-1, 0]), move('Right', [1, 0]), move('Up', [0, -1]), move('Down', [0, 1])];

export const LAY_OUT: Command = {
  label: 'Lay out automatically',
  icon: Workflow,
  keys: ['L'],
  enabled: () => currentModule().nodes.length > 1,
  run: layOut,
};
