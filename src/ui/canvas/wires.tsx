import type { EdgeProps } from '@xyflow/react';
import { memo, type ReactElement } from 'react';
import { arrowPath, wirePath } from '../../drawing/sheet';
import { setBends } from '../../edit/channels';
import { STATE_NAMES } from '../../sim/channelState';
import { severityOf, useMarks } from '../problems/marks';
import { useRun } from '../run/run';
import { edit } from '../state/document';
import { bendWire } from './drags';
import type { WireEdge } from './elements';
import { dragFrom, useGesture } from './gesture';
import { LabelText } from './pictures';

function WireView({ data, selected }: EdgeProps<WireEdge>): ReactElement {
  const { wire } = data!;
  const { channel, path, label } = wire;
  const { name, via = [] } = channel;
  const state = useRun((run) => run.snapshot?.channels.get(name)?.state);
  const problem = useMarks((marks) => severityOf(marks.channels.get(name)));
  const lifted = useGesture((gesture) => gesture.loose?.channel === name);
  const d = wirePath(path);
  return (
    <g
      className={lifted ? 'wire lifted' : 'wire'}
      data-channel={name}
      data-state={state === undefined ? undefined : STATE_NAMES[state]}
      data-problem={problem}
    >
      <path className="halo nopan" d={d} onPointerDown={(event) => dragFrom(event, () => bendWire(wire))} />
      <path className="line" d={d} />
      <path className="arrow" d={arrowPath(path)} />
      {label && <LabelText label={label} />}
      {selected &&
        via.map(([x, y], index) => (
          <circle
            key={index}
            className="knob nopan"
            cx={x}
            cy={y}
            r={4}
            onPointerDown={(event) => dragFrom(event, () => bendWire(wire, index))}
            onDoubleClick={() => edit((model, module) => setBends(model, module, name, via.toSpliced(index, 1)))}
          >
            <title>Drag to move this bend, or double-click to remove it</title>
          </circle>
        ))}
    </g>
  );
}

export const EDGE_TYPES = { wire: memo(WireView) };
