// A bundle's members on the canvas: in brief on its wire, on the card that it opens into, and in its tip.
import type { ReactElement } from 'react';
import { beadsOf, type MemberCard } from '../../drawing/buses';
import { drawnName } from '../../drawing/looks';
import { arrowPath, wirePath, type Wire } from '../../drawing/sheet';
import { beadState } from '../../sim/bundleState';
import { IDLE, isOffered, STALL, STATE_NAMES } from '../../sim/channelState';
import { ask } from '../debug/inquiry';
import { pathHere } from '../state/document';
import { useRun } from '../state/run';
import { LabelText } from '../widgets/pictures';
import { OfferedPacket } from './OfferedPacket';
import { toggleUnfolded } from './unfolding';

function useChannelState(channel: string | undefined): number | undefined {
  return useRun((run) => run.snapshot?.channels.get(channel ?? '')?.state);
}

function Bead({ channel, arrow, bar }: { channel?: string; arrow: string; bar: string }): ReactElement {
  const state = useRun((run) => beadState(run.snapshot?.channels.get(channel ?? '')));
  return <path className="bead" d={state === STALL ? bar : arrow} data-state={STATE_NAMES[state ?? IDLE]} />;
}

/** `channels` are the members' names in the snapshot. */
export function Beads({ wire, channels }: { wire: Wire; channels: readonly string[] }): ReactElement | null {
  const { look, unfolded } = wire.channel;
  if (look?.isLeftOut) return null;
  const { plate, beads } = beadsOf(wire.path, look?.members ?? []);
  // A copy in a grid has no room for a card. Its tip lists its members.
  const opens = !look?.copy?.suffix;
  return (
    <g
      className={opens ? 'beads opens nopan' : 'beads'}
      aria-expanded={opens ? Boolean(unfolded) : undefined}
      onClick={opens ? () => toggleUnfolded('channel', drawnName(wire.channel)) : undefined}
    >
      <rect {...plate} rx={6} />
      {beads.map((bead, k) => (
        <Bead key={k} channel={channels.at(k)} {...bead} />
      ))}
    </g>
  );
}

function Row({ channel, path, label }: MemberCard['rows'][number] & { channel?: string }): ReactElement {
  const state = useChannelState(channel);
  const d = wirePath(path);
  return (
    <g className="wire member" data-member={label.text} data-state={state === undefined ? state : STATE_NAMES[state]}>
      {channel !== undefined && (
        <path className="halo nopan" d={d} onClick={() => ask({ kind: 'why', channel: pathHere(channel) })}>
          <title>Click to ask why it does what it does</title>
        </path>
      )}
      <path className="line" d={d} />
      <path className="arrow" d={arrowPath(path)} />
      <LabelText label={label} />
      {channel !== undefined && isOffered(state ?? IDLE) && <OfferedPacket name={channel} d={d} />}
    </g>
  );
}

export function Card({ card, channels }: { card: MemberCard; channels: readonly string[] }): ReactElement {
  return (
    <g className="member-card">
      <path d={card.leader} />
      <rect {...card.rect} rx={5} />
      {card.rows.map((row, k) => (
        <Row key={k} channel={channels.at(k)} {...row} />
      ))}
      {card.rest && <LabelText label={card.rest} />}
    </g>
  );
}
