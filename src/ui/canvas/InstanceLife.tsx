// What an instance's box shows of a run: a level for its queues, an outline for a stall, and from near its inside.
import type { ReactElement } from 'react';
import { positionOf, type Figure } from '../../drawing/figure';
import { fitsIn, levelRect, STATE_SIZE, stateRoom } from '../../drawing/life';
import { overlap, shifted } from '../../drawing/plane';
import type { ModelNode } from '../../model/model';
import { useCamera, visibleArea } from '../state/camera';
import { useRun } from '../state/run';
import { onDemand } from '../widgets/onDemand';
import { TextInRoom } from './TextInRoom';

const Inside = onDemand("An instance's inside", async () => (await import('./Inside')).Inside);

/** Nearer than a view that fits the sheet ever comes. */
const MIN_ZOOM_FOR_INSIDE = 2;
/** In pixels on the screen. A smaller box has no room for a drawing. */
const MIN_WIDTH_FOR_INSIDE = 220;

export function InstanceLife({ node, figure }: { node: ModelNode; figure: Figure }): ReactElement {
  const { body } = figure;
  const held = useRun((run) => run.snapshot?.instances.get(node.name)?.held ?? 0);
  const capacity = useRun((run) => run.snapshot?.instances.get(node.name)?.capacity ?? 0);
  const isStalled = useRun((run) => run.snapshot?.instances.get(node.name)?.isStalled);
  const state = useRun((run) => run.snapshot?.instances.get(node.name)?.state);
  const isNear = useCamera((camera) => {
    const { zoom } = camera.viewport;
    if (zoom < MIN_ZOOM_FOR_INSIDE || zoom * body.width < MIN_WIDTH_FOR_INSIDE) return false;
    return overlap(shifted(body, positionOf(node)), visibleArea(camera));
  });
  const level = levelRect(body, held, capacity);
  const room = stateRoom(figure);
  return (
    <>
      <g className="life" data-held={held} data-stalled={isStalled || undefined}>
        {level && <rect className="level" {...level} rx={3} />}
        {isStalled && <rect className="stalled" {...body} rx={4} />}
        {state !== undefined && fitsIn(room, state, STATE_SIZE) && (
          <TextInRoom text={state} room={room} size={STATE_SIZE} />
        )}
      </g>
      {isNear && <Inside node={node} body={body} />}
    </>
  );
}
