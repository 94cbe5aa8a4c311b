// How React Flow draws parts, notes and frames.
import { Handle, type NodeProps } from '@xyflow/react';
import { memo, type ReactElement } from 'react';
import { frameRect, noteLines, type Figure, type FigurePort } from '../../drawing/figure';
import type { Point } from '../../model/model';
import { PRIMITIVES } from '../../primitives/registry';
import { ForcedMark } from '../debug/ForcedMark';
import { severityOf, useMarks } from '../state/marks';
import { useSpotlight } from '../state/spotlight';
import { LabelText, Strokes, viewBoxOf } from '../widgets/pictures';
import { pullWire, resizeFrame } from './drags';
import { escapeId, POSITIONS, type FrameNode, type NoteNode, type PartNode } from './elements';
import { liveViewOf, QueueCaption, ReceivedCount } from './live';
import { dragFrom } from './pointer';

const CORNERS: readonly Point[] = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];

function Port({
  node,
  name,
  port,
  figure,
}: {
  node: string;
  name: string;
  port: FigurePort;
  figure: Figure;
}): ReactElement {
  const end = `${node}.${name}`;
  const open = useMarks((marks) => marks.ports.has(end));
  return (
    <Handle
      id={escapeId(name)}
      type={port.isInput ? 'target' : 'source'}
      position={POSITIONS[port.side]}
      className={open ? 'port open' : 'port'}
      style={{ left: port.at[0] - figure.body.x, top: port.at[1] - figure.body.y }}
      title={end}
      data-port={end}
      isConnectableStart={false}
      onPointerDown={(event) => dragFrom(event, () => pullWire(end))}
    />
  );
}

function PartView({ data: { node, figure } }: NodeProps<PartNode>): ReactElement {
  const problems = useMarks((marks) => marks.nodes.get(node.name));
  const glow = useSpotlight(({ lit }) => lit?.nodes.get(node.name));
  const boundary = PRIMITIVES.get(node.kind)?.boundary;
  const { Contents, showsCount } = liveViewOf(node);
  return (
    <div
      className="part"
      data-node={node.name}
      data-kind={node.kind}
      data-glow={glow}
      data-problem={severityOf(problems)}
      title={problems?.map(({ message }) => message).join('\n')}
    >
      <svg viewBox={viewBoxOf(figure.body)} role="img" aria-label={`${node.kind} ${node.name}`}>
        <Strokes figure={figure} />
        {Contents && <Contents node={node} figure={figure} />}
        {figure.labels.map((label, k) =>
          showsCount && label.style === 'caption' ? (
            <QueueCaption key={k} node={node} label={label} />
          ) : (
            <LabelText key={k} label={label} />
          ),
        )}
        {boundary && <ForcedMark node={node} figure={figure} />}
        {boundary === 'sink' && <ReceivedCount node={node} figure={figure} />}
      </svg>
      {[...figure.ports].map(([name, port]) => (
        <Port key={name} node={node.name} name={name} port={port} figure={figure} />
      ))}
    </div>
  );
}

function NoteView({ data: { note } }: NodeProps<NoteNode>): ReactElement {
  return <div className="note">{noteLines(note).join('\n')}</div>;
}

/** Only its border and its label take the pointer, so that what lies inside can be reached. */
function FrameView({ data: { frame, index }, selected }: NodeProps<FrameNode>): ReactElement {
  const { width, height } = frameRect(frame);
  return (
    <svg className="frame" width={width} height={height}>
      <rect className="area" width={width} height={height} rx={6} />
      <rect className="grip" width={width} height={height} />
      <LabelText label={{ text: frame.label, at: [8, 12], anchor: 'start', style: 'caption' }} />
      {selected &&
        CORNERS.map((corner) => (
          <circle
            key={String(corner)}
            className="knob nodrag nopan"
            cx={corner[0] * width}
            cy={corner[1] * height}
            r={5}
            onPointerDown={(event) => dragFrom(event, () => resizeFrame(frame, index, corner))}
          />
        ))}
    </svg>
  );
}

export const NODE_TYPES = { part: memo(PartView), note: memo(NoteView), frame: memo(FrameView) };
