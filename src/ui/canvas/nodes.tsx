// How React Flow draws parts, notes and frames.
import { Handle, type NodeProps } from '@xyflow/react';
import { memo, useMemo, type ReactElement } from 'react';
import type { SizedLabel } from '../../drawing/detail/size';
import {
  frameLabel,
  frameRect,
  noteLines,
  noteRect,
  receivedLabel,
  type Figure,
  type FigurePort,
} from '../../drawing/figure';
import type { ShownNode } from '../../drawing/looks';
import { minus } from '../../drawing/plane';
import { labelsOfCopy } from '../../drawing/values';
import type { Point } from '../../model/model';
import { PRIMITIVES } from '../../primitives/registry';
import { ForcedMark } from '../debug/ForcedMark';
import { useIsChosen, useNameShown } from '../state/copies';
import { severityOf, useMarks } from '../state/marks';
import { useRun } from '../state/run';
import { useSpotlight } from '../state/spotlight';
import { LabelText, Strokes, viewBoxOf } from '../widgets/pictures';
import { useDetail } from './detail';
import { pullWire, resizeFrame } from './drags';
import { escapeId, handleTypesOf, POSITIONS, type FrameNode, type NoteNode, type PartNode } from './elements';
import { liveViewOf, QueueCaption } from './live';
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

function Received({ sink, place }: { sink: string; place: SizedLabel }): ReactElement | null {
  const count = useRun((run) => run.snapshot?.received.get(sink));
  return count ? <LabelText label={{ ...place, text: receivedLabel([place], count).text }} /> : null;
}

/** A name that was broken into lines stays so for the copy on show. */
function brokenLike({ text: model }: SizedLabel, label: SizedLabel): SizedLabel {
  const joint = model.indexOf('\n');
  if (joint < 0 || label.text === model) return label;
  return { ...label, text: `${label.text.slice(0, joint)}\n${label.text.slice(joint)}` };
}

function PartView({ data: { node, figure } }: NodeProps<PartNode>): ReactElement {
  const problems = useMarks((marks) => marks.nodes.get(node.name));
  const glow = useSpotlight(({ lit }) => lit?.nodes.get(node.name));
  const isChosen = useIsChosen(node);
  // Its values go by the name of the copy on show.
  const name = useNameShown(node);
  const copy = useMemo(() => (name === node.name ? node : { ...node, name }), [node, name]);
  const boundary = PRIMITIVES.get(node.kind)?.boundary;
  const detail = useDetail(({ nodes }) => nodes.get(node.name));
  const planned = detail?.labels ?? figure.labels;
  const labels = labelsOfCopy(node, { ...figure, labels: planned }, name).map((own, k) => brokenLike(planned[k], own));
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
        {labels.map((label, k) =>
          showsCount && label.style === 'caption' ? (
            <QueueCaption key={k} node={copy} label={label} />
          ) : (
            <LabelText key={k} label={label} />
          ),
        )}
        {boundary && <ForcedMark node={copy} labels={labels} />}
        {detail?.received && <Received sink={name} place={detail.received} />}
      </svg>
      {[...figure.ports].map(([name, port]) => (
        <Port key={name} node={node} name={name} port={port} figure={figure} />
      ))}
    </div>
  );
}

/** One that has no room to be read is a mark, and shows its text when it is pointed at. */
function NoteView({ data: { note, index } }: NodeProps<NoteNode>): ReactElement {
  const box = useDetail(({ notes }) => notes[index]);
  const { x, y } = noteRect(note);
  const place = box && { left: box.rect.x - x, top: box.rect.y - y, width: box.rect.width, height: box.rect.height };
  return (
    <div className={box ? 'note' : 'note mark'}>
      <div style={place}>{(box?.lines ?? noteLines(note)).join('\n')}</div>
    </div>
  );
}

/** Only its border and its label take the pointer, so that what lies inside can be reached. */
function FrameView({ data: { frame, index }, selected }: NodeProps<FrameNode>): ReactElement {
  const { width, height } = frameRect(frame);
  const title = useDetail(({ titles }) => titles.at(index)) ?? frameLabel(frame);
  return (
    <svg className="frame" width={width} height={height}>
      <rect className="area" width={width} height={height} rx={6} />
      <rect className="grip" width={width} height={height} />
      <LabelText label={{ ...title, at: minus(title.at, frame.at) }} />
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
