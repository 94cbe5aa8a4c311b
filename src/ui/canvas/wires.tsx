// How React Flow draws a channel: its state, its packet, its badge and its bends.
import type { EdgeProps } from '@xyflow/react';
import { memo, type CSSProperties, type ReactElement } from 'react';
import { badgeAt } from '../../drawing/badge';
import { slashPath } from '../../drawing/buses';
import { drawnName, type ShownChannel } from '../../drawing/looks';
import { arrowPath, wirePath, type Wire } from '../../drawing/sheet';
import { setBends } from '../../edit/channels';
import { bundleState } from '../../sim/bundleState';
import { IDLE, isOffered, STALL, STATE_NAMES, TRANSFER } from '../../sim/channelState';
import { ask } from '../debug/inquiry';
import { namesOnSheet, useChannelsShown, useIsChosen } from '../state/copies';
import { edit, pathHere, useDocument } from '../state/document';
import { useGesture } from '../state/gesture';
import { splitPath } from '../state/location';
import { severityOf, useMarks } from '../state/marks';
import { useRun, type RunState } from '../state/run';
import { useSheet } from '../state/sheet';
import { useSpotlight } from '../state/spotlight';
import { heatOf } from '../statistics/heat';
import { percent, shownHeat, useStatistics } from '../statistics/statistics';
import { LabelText } from '../widgets/pictures';
import { BusTally } from './BusTally';
import { useDetail } from './detail';
import { bendWire, drawnBends } from './drags';
import type { WireEdge } from './elements';
import { Beads, Card } from './members';
import { OfferedPacket } from './OfferedPacket';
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
      onDoubleClick={() => edit((model, module) => setBends(model, module, name, drawnBends(wire).toSpliced(index, 1)))}
    >
      <title>Drag to move this bend, or double-click to remove it</title>
    </circle>
  ));
}

function useHeat({ channel }: Wire): number | undefined {
  return useStatistics((statistics) => {
    const kind = shownHeat(statistics);
    return kind && statistics.counted && heatOf(channel, statistics.counted, kind);
  });
}

function WireView({ data: { wire }, selected }: EdgeProps<WireEdge>): ReactElement {
  const { path, card } = wire;
  const detail = useDetail(({ wires }) => wires.get(wire.channel.name));
  const { label, picks } = detail ?? wire;
  const { name, assert, look } = wire.channel;
  const channels = useChannelsShown(wire.channel);
  const heat = useHeat(wire);
  const stateIn = ({ snapshot }: RunState): ReturnType<typeof bundleState> =>
    heat === undefined ? bundleState(channels.map((own) => snapshot?.channels.get(own))) : undefined;
  const state = useRun((run) => stateIn(run)?.state);
  // Of a bundle, the member whose state the wire has.
  const leader = useRun((run) => stateIn(run)?.leader ?? 0);
  const leading = channels.at(leader) ?? name;
  const offers = useRun((run) => heat === undefined && isOffered(run.snapshot?.channels.get(leading)?.state ?? IDLE));
  const fails = useRun(
    (run) =>
      assert &&
      run.snapshot?.violations.some(({ channel }) => channel !== undefined && isViolated(wire.channel, channel)),
  );
  const problem = useMarks((marks) => severityOf(marks.channels.get(name)));
  const glow = useSpotlight(({ lit }) => lit?.channels.get(name));
  const lifted = useGesture((gesture) => gesture.loose?.channel === name);
  const pointedAt = useGesture((gesture) => gesture.hover?.channel === name);
  const isChosen = useIsChosen(wire.channel) || !look?.copy;
  // A wire's copies and its lesser branches have no bends of their own.
  const isBendable = !look?.copy && name === drawnName(wire.channel);
  const marked = heat !== undefined || assert !== undefined;
  const offersWhy = (pointedAt || (selected && isChosen)) && (state ?? TRANSFER) !== TRANSFER;
  const badgePlace = useSheet(({ sheet }) => (offersWhy ? `translate(${badgeAt(sheet, wire)})` : undefined));
  const d = wirePath(path);
  const assertionMark = fails ? '✗' : '✓';
  const classes = [
    'wire',
    lifted && 'lifted',
    heat !== undefined && 'heated',
    look?.members ? 'bundle' : look?.bus && 'bus',
  ];
  return (
    <>
      <g
        className={classes.filter(Boolean).join(' ')}
        style={heat === undefined ? undefined : ({ '--heat': heat } as CSSProperties)}
        data-channel={name}
        data-state={state === undefined ? undefined : STATE_NAMES[state]}
        data-problem={fails ? 'error' : problem}
        data-glow={glow}
        data-left-out={channels.length === 0 || undefined}
      >
        <path
          className="halo nopan"
          d={d}
          onPointerDown={(event) => isBendable && dragFrom(event, () => bendWire(wire))}
        />
        <path className="line" d={d} />
        {look?.members ? <path className="core" d={d} /> : look?.bus && <path className="slash" d={slashPath(path)} />}
        <path className="arrow" d={arrowPath(path)} />
        {label && <LabelText label={label} />}
        {picks?.map((pick, k) => (
          <LabelText key={k} label={pick} />
        ))}
        {offers && (
          <OfferedPacket name={leading} d={look?.members?.[leader]?.reverse ? wirePath(path.toReversed()) : d} />
        )}
        {look?.members && <Beads wire={wire} channels={channels} />}
        {look?.bus && heat === undefined && <BusTally wire={wire} />}
        {marked && detail?.badge && (
          <LabelText
            className="heat"
            label={{ ...detail.badge, text: heat === undefined ? assertionMark : percent(heat) }}
          />
        )}
        {offersWhy && (
          <g
            className="why nopan"
            transform={badgePlace}
            onClick={() => ask({ kind: 'why', channel: pathHere(leading) })}
          >
            <title>{state === STALL ? 'Why stalled?' : 'Why idle?'}</title>
            <circle r={7.5} />
            <text className="sized">?</text>
          </g>
        )}
        {selected && isBendable && <Bends wire={wire} />}
      </g>
      {card && <Card card={card} channels={channels} />}
    </>
  );
}

/** Whether a failed assertion at that path is one of this wire's, in any copy that it stands for. */
function isViolated({ name }: ShownChannel, path: string): boolean {
  const [instance, own] = splitPath(path);
  return instance === (useDocument.getState().location.instance ?? '') && namesOnSheet('channel', own).includes(name);
}

export const EDGE_TYPES = { wire: memo(WireView) };
