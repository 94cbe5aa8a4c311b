import type { ReactElement } from 'react';
import { rectOf, type SizedLabel } from '../../drawing/detail/size';
import type { ModelNode } from '../../model/model';
import type { ForcingEffect } from '../../sim/forcingEffects';
import { useRun } from '../state/run';

function markOf({ oracle, packet }: ForcingEffect): string {
  if (oracle === 'applied' || packet === 'applied') return 'forced';
  return packet === 'waiting' ? 'packet waits' : 'no effect';
}

/** Over the name of a source or a sink that has a forcing in this cycle. */
export function ForcedMark({ node, labels }: { node: ModelNode; labels: readonly SizedLabel[] }): ReactElement | null {
  const mark = useRun(({ snapshot }) => {
    const forcings = snapshot?.forcings;
    const ofMember = node.bundle ? [...(forcings ?? [])].find(([name]) => name.startsWith(`${node.name}:`)) : undefined;
    const effect = ofMember?.[1] ?? forcings?.get(node.name);
    return effect && markOf(effect);
  });
  const name = labels.find(({ style }) => style === 'name');
  if (!mark || !name) return null;
  const [x, y] = name.at;
  const line = rectOf(name).height;
  return (
    <text className="label forced sized" data-applied={mark === 'forced'} x={x} y={y - line} textAnchor={name.anchor}>
      {mark}
    </text>
  );
}
