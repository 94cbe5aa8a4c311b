import type { ReactElement } from 'react';
import { type ModelNode } from '../../model/model';
import { useRun } from '../state/run';

const SIZE = 9;

/** The one or two packets in a stage or a dual-edge buffer, one above the other. */
export function HeldPackets({ node }: { node: ModelNode }): ReactElement[] {
  const count = useRun((run) => run.snapshot?.queues.get(node.name)?.count ?? 0);
  return Array.from({ length: count }, (_, k) => (
    <rect
      key={k}
      x={-SIZE / 2}
      y={16 * k - 8 - SIZE / 2}
      width={SIZE}
      height={SIZE}
      rx={2}
      fill="var(--packet)"
      stroke="var(--accent)"
    />
  ));
}
