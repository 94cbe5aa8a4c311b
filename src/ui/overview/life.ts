// The life in instances, as the canvas shows it from nearer.
import { leastSizeAt } from '../../drawing/detail/size';
import { positionOf } from '../../drawing/figure';
import { fitsIn, levelRect, STATE_SIZE, stateRoom } from '../../drawing/life';
import { nameShown } from '../../drawing/looks';
import { centreOf, grown, plus } from '../../drawing/plane';
import type { PlacedNode, Sheet } from '../../drawing/sheet';
import { isInstance } from '../../model/model';
import type { Life } from '../../sim/life';
import { useCopies } from '../state/copies';
import { useRun } from '../state/run';
import type { Brush } from './brush';

/** Of a stalled instance's outline, in the page's pixels. */
const OUTLINE = 2;

function livesInView(brush: Brush, { nodes, scope }: Sheet): (PlacedNode & { life: Life })[] {
  const lives = useRun.getState().snapshot?.instances;
  const { chosen } = useCopies.getState();
  if (!lives?.size) return [];
  return [...nodes.values()].flatMap((placed) => {
    const life = isInstance(placed.node) && brush.inView(placed) && lives.get(nameShown(placed.node, scope, chosen));
    return life ? { ...placed, life } : [];
  });
}

export function paintLife(brush: Brush, sheet: Sheet): void {
  const { colours, zoom } = brush;
  for (const { node, figure, life } of livesInView(brush, sheet)) {
    const origin = positionOf(node);
    if (life.isStalled) {
      brush.use(colours.stall);
      brush.box(grown(figure.body, OUTLINE / zoom), origin);
      brush.use(colours.paper);
      brush.box(figure.body, origin);
    }
    const level = levelRect(figure.body, life.held, life.capacity);
    if (!level) continue;
    brush.use(life.isStalled ? colours.stall : colours.accent, 0.6);
    brush.box(level, origin);
  }
}

/** Apart from the rest, as a picture in memory takes no text. */
export function paintInstanceStates(brush: Brush, sheet: Sheet): void {
  const { context, colours, zoom, scale } = brush;
  const size = Math.max(STATE_SIZE, leastSizeAt(zoom));
  for (const { node, figure, life } of livesInView(brush, sheet)) {
    if (life.state === undefined) continue;
    const room = stateRoom(figure);
    if (!fitsIn(room, life.state, size)) continue;
    brush.use(colours.ink);
    context.font = context.font.replace(/^[\d.]+px/, `${size * scale}px`);
    context.textAlign = 'center';
    context.fillText(life.state, ...brush.at(plus(positionOf(node), centreOf(room))));
  }
}
