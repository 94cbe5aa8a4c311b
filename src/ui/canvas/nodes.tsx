// How React Flow draws parts, notes and frames.
import { Handle, type NodeProps } from '@xyflow/react';
import { memo, useMemo, type ReactElement } from 'react';
import { frameRect, noteLines, type Figure, type FigurePort } from '../../drawing/figure';
import type { ShownNode } from '../../drawing/looks';
import { labelsOfCopy } from '../../drawing/values';
import type { Point } from '../../model/model';
import { PRIMITIVES } from '../../primitives/registry';
import { ForcedMark } from '../debug/ForcedMark';
import { useIsChosen, useNameShown } from '../state/copies';
import { severityOf, useMarks } from '../state/marks';
import { useSpotlight } from '../state/spotlight';
import { LabelText, Strokes, viewBoxOf } from '../widgets/pictures';
import { pullWire, resizeFrame } from './drags';
import { escapeId, handleTypesOf, POSITIONS, type FrameNode, type NoteNode, type PartNode } from './elements';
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
  node: ShownNode;
  name: string;
  port: FigurePort;
  figure: Figure;
}): ReactElement {
  const end = `${node.name}.${name}`;
  const open = useMarks((marks) => marks.ports.has(end));
  const [type, opposite] = handleTypesOf(node, port);
  const place = {
    id: escapeId(name),
    position: POSITIONS[port.side],
    style: { left: port.at[0] - figure.body.x, top: port.at[1] - figure.body.y },
    isConnectableStart: false,
  };
  return (
    <>
      {opposite && <Handle {...place} type={opposite} className="unseen" />}
      <Handle
        {...place}
        type={type}
        className={open ? 'port open' : 'port'}
        title={end}
        data-port={end}
        onPointerDown={(event) => dragFrom(event, () => pullWire(end))}
      />
    </>
  );
}

function PartView({ data: { node, figure } }: NodeProps<PartNode>): ReactElement {
  const problems = useMarks((marks) => marks.nodes.get(node.name));
  const glow = useSpotlight(({ lit }) => lit?.nodes.get(node.name));
  const isChosen = useIsChosen(node);
  // Its values go by the name of the copy on show.
  const name = useNameShown(node);
  const copy = useMemo(() => (name === node.name ? node : { ...node, name }), [node, name]);
  const boundary = PRIMITIVES.get(node.kind)?.boundary;
  const { Contents, showsCount } = liveViewOf(node);
  return (
    <div
      className="part"
      data-node={node.name}
      data-kind={node.kind}
      data-glow={glow}
      data-problem={severityOf(problems)}
      data-left-out={node.look?.isLeftOut || undefined}
      data-chosen={isChosen || undefined}
      title={problems?.map(({ message }) => message).join('\n')}
    >
      <svg viewBox={viewBoxOf(figure.body)} role="img" aria-label={`${node.kind} ${node.name}`}>
        <Strokes figure={figure} />
        {Contents && <Contents node={copy} figure={figure} />}
        {labelsOfCopy(node, figure, name).map((label, k) =>
          showsCount && label.style === 'caption' ? (
            <QueueCaption key={k} node={copy} label={label} />
          ) : (
            <LabelText key={k} label={label} />
          ),
        )}
        {boundary && <ForcedMark node={copy} figure={figure} />}
        {boundary === 'sink' && <ReceivedCount node={copy} figure={figure} />}
      </svg>
      {[...figure.ports].map(([name, port]) => (
        <Port key={name} node={node} name={name} port={port} figure={figure} />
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
