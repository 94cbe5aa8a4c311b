import type { ReactElement } from 'react';
import type { Figure } from '../../drawing/figure';
import { drawnName } from '../../drawing/looks';
import { faceOf } from '../../drawing/machineFace';
import type { ModelNode } from '../../model/model';
import { readingOf } from '../../sim/snapshot';
import { useRun } from '../state/run';
import { LabelText } from '../widgets/pictures';
import { useDetail } from './detail';

/** A machine's state, its variables, and how full the queues behind its outputs are. */
export function MachineFace({ node, figure }: { node: ModelNode; figure: Figure }): ReactElement | null {
  // As text, so that a step that changes none of it draws nothing.
  useRun(({ snapshot, facts }) =>
    JSON.stringify(faceOf(node, figure, readingOf(node.name, snapshot, facts?.capacities))),
  );
  const place = useDetail(({ nodes }) => (nodes.get(node.name) ?? nodes.get(drawnName(node)))?.state);
  const { snapshot, facts } = useRun.getState();
  const face = faceOf(node, figure, readingOf(node.name, snapshot, facts?.capacities));
  if (!face) return null;
  return (
    <g className="face">
      {face.band && <rect className="band" {...face.band} rx={2} />}
      {face.held.map((rect, k) => (
        <rect key={k} className="held" {...rect} />
      ))}
      {face.slots.map((rect, k) => (
        <rect key={k} {...rect} />
      ))}
      {face.labels.map((label, k) => (
        <LabelText key={k} label={k === 0 && place ? { ...place, text: label.text, style: label.style } : label} />
      ))}
    </g>
  );
}
