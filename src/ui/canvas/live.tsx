// What a run adds to a node. Each piece listens to its own few values, so a step redraws only what has changed.
import type { ReactElement } from 'react';
import { type ComponentType } from 'react';
import type { Figure, Label } from '../../drawing/figure';
import {
  dividersPath,
  drawnCapacity,
  MAX_SLOTS_DRAWN,
  PACKET_TEXT_SIZE,
  slotRect,
  slotText,
  withOccupancy,
} from '../../drawing/values';
import type { ModelNode } from '../../model/model';
import { describePacket } from '../../packets/layout';
import { dualEdge } from '../../primitives/dualEdge';
import { machine } from '../../primitives/machine/machine';
import { queue } from '../../primitives/queue';
import { stage } from '../../primitives/selfTimed/stage';
import { synchroniser } from '../../primitives/synchroniser';
import { HeldPackets } from '../clocks/HeldPackets';
import { followPacket } from '../debug/commands';
import { useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { useSpotlight } from '../state/spotlight';
import { onDemand } from '../widgets/onDemand';
import { LabelText } from '../widgets/pictures';
import { InstanceLife } from './InstanceLife';
import { hueOf, packetLook } from './packets';
import { TextInRoom } from './TextInRoom';

const MachineFace = onDemand("A machine's values", async () => (await import('./MachineFace')).MachineFace);

function Slot({ node, index, capacity }: { node: ModelNode; index: number; capacity: number }): ReactElement | null {
  const packet = useRun((run) => run.snapshot?.queues.get(node.name)?.packets[index]);
  const field = useScreen((screen) => screen.colourBy);
  const followed = useSpotlight(({ lit }) => lit?.slots.has(`${node.name}.${index}`));
  if (!packet) return null;
  const rect = slotRect(node, capacity, index);
  return (
    <g
      {...packetLook(hueOf(packet, field))}
      data-slot={index}
      data-glow={followed || undefined}
      onClick={({ shiftKey, ctrlKey, metaKey }) => {
        // With a modifier the click selects.
        if (!shiftKey && !ctrlKey && !metaKey) followPacket({ queue: node.name, slot: index });
      }}
    >
      <title>{describePacket(packet)}</title>
      <rect {...rect} rx={2} />
      <TextInRoom text={slotText(packet, rect, field)} room={rect} size={PACKET_TEXT_SIZE} />
    </g>
  );
}

/** Only a formula needs the engine, so a previewed size shows at once. */
function useCapacity(node: ModelNode): number {
  const compiled = useRun((run) => run.facts?.capacities.get(node.name));
  const isFormula = typeof node.size === 'string';
  return isFormula && compiled ? compiled : drawnCapacity(node);
}

/** Slots with their packets, or a bar where there are too many to draw. */
function QueueContents({ node, figure }: { node: ModelNode; figure: Figure }): ReactElement {
  const capacity = useCapacity(node);
  const count = useRun((run) => Math.min(capacity, run.snapshot?.queues.get(node.name)?.count ?? 0));
  if (capacity > MAX_SLOTS_DRAWN)
    return <g className="packet">{count > 0 && <rect {...slotRect(node, capacity, 0, count)} rx={2} />}</g>;
  return (
    <>
      <path className="dividers" d={dividersPath(capacity)} transform={figure.transform} />
      {Array.from({ length: count }, (_, index) => (
        <Slot key={index} node={node} index={index} capacity={capacity} />
      ))}
    </>
  );
}

export function QueueCaption({ node, label }: { node: ModelNode; label: Label }): ReactElement {
  const count = useRun((run) => run.snapshot?.queues.get(node.name)?.count);
  const capacity = useCapacity(node);
  return <LabelText label={withOccupancy(node, label, count, capacity)} />;
}

interface LiveView {
  /** Draws the packets inside the symbol. */
  readonly Contents?: ComponentType<{ node: ModelNode; figure: Figure }>;
  /** Whether its caption says how many packets it holds. */
  readonly showsCount?: boolean;
}

const LIVE_VIEWS = new Map<string, LiveView>([
  [queue.kind, { Contents: QueueContents, showsCount: true }],
  ['instance', { Contents: InstanceLife }],
  [machine.kind, { Contents: MachineFace }],
  [synchroniser.kind, { showsCount: true }],
  [stage.kind, { Contents: HeldPackets }],
  [dualEdge.kind, { Contents: HeldPackets }],
]);

export function liveViewOf({ kind }: ModelNode): LiveView {
  return LIVE_VIEWS.get(kind) ?? {};
}
