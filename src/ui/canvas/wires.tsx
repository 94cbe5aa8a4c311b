// How React Flow draws a channel: its state, its packet, its badge and its bends.
import type { EdgeProps } from '@xyflow/react';
import { memo, type CSSProperties, type ReactElement } from 'react';
import { badgeAt } from '../../drawing/badge';
import { arrowPath, wirePath, type Wire } from '../../drawing/sheet';
import { setBends } from '../../edit/channels';
import { IDLE, isOffered, STALL, STATE_NAMES, TRANSFER } from '../../sim/channelState';
import { followPacket } from '../debug/commands';
import { ask } from '../debug/inquiry';
import { edit, pathHere } from '../state/document';
import { useGesture } from '../state/gesture';
import { severityOf, useMarks } from '../state/marks';
import { useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';
import { useSpotlight } from '../state/spotlight';
import { percent, shownHeat, useStatistics } from '../statistics/statistics';
import { LabelText } from '../widgets/pictures';
import { bendWire } from './drags';
import type { WireEdge } from './elements';
import { hueOf, packetLook, Token } from './packets';
import { dragFrom } from './pointer';

function Bends({ wire }: { wire: Wire }): ReactElement[] {
  const { name, via = [] } = wire.channel;
  return via.map(([x, y], index) => (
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
  ));
}

function OfferedPacket({ name, d }: { name: string; d: string }): ReactElement {
  const field = useScreen((screen) => screen.colourBy);
  const hue = useRun((run) => hueOf(run.snapshot?.channels.get(name)?.packet, field));
  return (
    <g {...packetLook(hue)} onClick={() => followPacket({ channel: name })}>
      <Token path={d} />
    </g>
  );
}

function WireView({ data: { wire }, selected }: EdgeProps<WireEdge>): ReactElement {
  const { path, label } = wire;
  const { name, assert } = wire.channel;
  const heat = useStatistics((statistics) => {
    const kind = shownHeat(statistics);
    return kind && statistics.counted?.channels.get(name)?.[kind];
  });
  const state = useRun((run) => (heat === undefined ? run.snapshot?.channels.get(name)?.state : undefined));
  const fails = useRun((run) => assert && run.snapshot?.violations.some(({ channel }) => channel === pathHere(name)));
  const problem = useMarks((marks) => severityOf(marks.channels.get(name)));
  const glow = useSpotlight(({ lit }) => lit?.channels.get(name));
  const lifted = useGesture((gesture) => gesture.loose?.channel === name);
  const pointedAt = useGesture((gesture) => gesture.hover?.channel === name);
  const marked = heat !== undefined || assert !== undefined;
  const offersWhy = (pointedAt || selected) && (state ?? TRANSFER) !== TRANSFER;
  const badgePlace = useSheet(({ sheet }) => (marked || offersWhy ? `translate(${badgeAt(sheet, wire)})` : undefined));
  const d = wirePath(path);
  const assertionMark = fails ? '✗' : '✓';
  return (
    <g
      className={`wire ${lifted ? 'lifted' : ''} ${heat === undefined ? '' : 'heated'}`}
      style={heat === undefined ? undefined : ({ '--heat': heat } as CSSProperties)}
      data-channel={name}
      data-state={state === undefined ? undefined : STATE_NAMES[state]}
      data-problem={fails ? 'error' : problem}
      data-glow={glow}
    >
      <path className="halo nopan" d={d} onPointerDown={(event) => dragFrom(event, () => bendWire(wire))} />
      <path className="line" d={d} />
      <path className="arrow" d={arrowPath(path)} />
      {label && <LabelText label={label} />}
      {isOffered(state ?? IDLE) && <OfferedPacket name={name} d={d} />}
      {marked && (
        <text className="label heat" transform={badgePlace}>
          {heat === undefined ? assertionMark : percent(heat)}
        </text>
      )}
      {offersWhy && (
        <g className="why nopan" transform={badgePlace} onClick={() => ask({ kind: 'why', channel: pathHere(name) })}>
          <title>{state === STALL ? 'Why stalled?' : 'Why idle?'}</title>
          <circle r={7.5} />
          <text>?</text>
        </g>
      )}
      {selected && <Bends wire={wire} />}
    </g>
  );
}

export const EDGE_TYPES = { wire: memo(WireView) };
