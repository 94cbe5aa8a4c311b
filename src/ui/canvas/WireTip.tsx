import type { CSSProperties, ReactElement } from 'react';
import { wireTitle, type ShownChannel } from '../../drawing/looks';
import { useChannelsShown, useNameShown } from '../state/copies';
import { TallyFacts } from './BusTally';
import { ChannelFacts } from './ChannelFacts';
import { MemberFacts } from './MemberFacts';

function WireFacts({ channel }: { channel: ShownChannel }): ReactElement {
  const name = useNameShown(channel);
  const channels = useChannelsShown(channel);
  if (channels.length === 0)
    return (
      <>
        <strong>{wireTitle(channel)}</strong>
        <p className="muted">
          {channel.look?.isLeftOut ? 'It is left out.' : 'It has no copy with the indices on show.'}
        </p>
      </>
    );
  return (
    <>
      <strong>{name}</strong>
      {channel.look?.members ? <MemberFacts name={name} channels={channels} /> : <ChannelFacts name={name} />}
    </>
  );
}

/** What the tip says of the wire under the pointer. */
export function WireTip({ channel, style }: { channel: ShownChannel; style: CSSProperties }): ReactElement {
  return (
    <div className="tip" role="tooltip" style={style}>
      <WireFacts channel={channel} />
      <TallyFacts channel={channel} />
    </div>
  );
}
