// What a run adds to a node. Each piece listens to its own few values, so a step redraws only what has changed.
import type { ReactElement } from 'react';
import { orient, type Figure, type Label } from '../../drawing/figure';
import { QUEUE_BOX } from '../../drawing/symbols';
import type { ModelNode } from '../../model/model';
import { grouped } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { useRun } from '../run/run';
import { LabelText } from './pictures';

const MAX_SLOTS_DRAWN = 8;
const { x: LEFT, y: TOP, width: WIDTH, height: HEIGHT } = QUEUE_BOX;

function useCapacity({ name, size = 2 }: ModelNode): number {
  return (
    useRun((run) => run.facts?.capacities.get(name)) ?? (typeof size === 'number' && size >= 1 ? Math.floor(size) : 1)
  );
}

function Slot({ node, index, width }: { node: ModelNode; index: number; width: number }): ReactElement | null {
  const packet = useRun((run) => run.snapshot?.queues.get(node.name)?.packets[index]);
  if (!packet) return null;
  const middle = LEFT + WIDTH - (index + 0.5) * width;
  const [x, y] = orient(node, [middle, 0]);
  const [long, short] = [width - 4, HEIGHT - 6];
  const [w, h] = (node.rotate ?? 0) % 180 === 0 ? [long, short] : [short, long];
  const text = String(Object.values(packet)[0] ?? '');
  return (
    <g className="packet" data-slot={index}>
      <title>{describePacket(packet)}</title>
      <rect x={x - w / 2} y={y - h / 2} width={w} height={h} rx={2} />
      {text.length * 5.5 <= w && (
        <text x={x} y={y}>
          {text}
        </text>
      )}
    </g>
  );
}

/** Slots with their packets, or a bar where there are too many to draw. */
export function QueueContents({ node, figure }: { node: ModelNode; figure: Figure }): ReactElement {
  const capacity = useCapacity(node);
  const count = useRun((run) => run.snapshot?.queues.get(node.name)?.count ?? 0);
  if (capacity > MAX_SLOTS_DRAWN) {
    const width = count === 0 ? 0 : Math.max(2, ((WIDTH - 4) * Math.min(count, capacity)) / capacity);
    return (
      <g className="packet" transform={figure.transform}>
        <rect x={LEFT + WIDTH - 2 - width} y={TOP + 3} width={width} height={HEIGHT - 6} rx={2} />
      </g>
    );
  }
  const width = WIDTH / capacity;
  const dividers = Array.from({ length: capacity - 1 }, (_, k) => `M${LEFT + (k + 1) * width} ${TOP}v${HEIGHT}`);
  return (
    <>
      <path className="dividers" d={dividers.join('')} transform={figure.transform} />
      {Array.from({ length: Math.min(count, capacity) }, (_, index) => (
        <Slot key={index} node={node} index={index} width={width} />
      ))}
    </>
  );
}

/** A queue's caption starts with its size. A run puts the occupancy before it. */
export function QueueCaption({ node, label }: { node: ModelNode; label: Label }): ReactElement {
  const count = useRun((run) => run.snapshot?.queues.get(node.name)?.count);
  return <LabelText label={count === undefined ? label : { ...label, text: `${grouped(count)}/${label.text}` }} />;
}

/** Under a sink's caption, if it has one. */
export function ReceivedCount({ node, figure }: { node: ModelNode; figure: Figure }): ReactElement | null {
  const count = useRun((run) => run.snapshot?.received.get(node.name));
  if (!count) return null;
  const {
    at: [x, y],
    anchor,
    style,
  } = figure.labels.at(-1)!;
  const below = style === 'name' && anchor === 'middle' ? -y : y + 13;
  return (
    <text className="label count" x={x} y={below} textAnchor={anchor}>
      got {grouped(count)}
    </text>
  );
}
