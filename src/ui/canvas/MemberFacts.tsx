import type { ReactElement } from 'react';
import { describePacket } from '../../packets/layout';
import { IDLE, STATE_NAMES } from '../../sim/channelState';
import { useRun } from '../state/run';

const MAX_IN_TIP = 16;

/** What each member of the bundle called `name` does in this cycle. */
export function MemberFacts({ name, channels }: { name: string; channels: readonly string[] }): ReactElement {
  const values = useRun((run) => run.snapshot?.channels);
  return (
    <dl className="facts">
      {channels.slice(0, MAX_IN_TIP).map((channel) => {
        const { state = IDLE, packet } = values?.get(channel) ?? {};
        return (
          <div key={channel}>
            <dt>{channel.slice(name.length + 1)}</dt>
            <dd>
              {values && (
                <span className="state" data-state={STATE_NAMES[state]}>
                  {STATE_NAMES[state]}
                </span>
              )}{' '}
              {packet && describePacket(packet)}
            </dd>
          </div>
        );
      })}
      {channels.length > MAX_IN_TIP && <div className="muted">and {channels.length - MAX_IN_TIP} more</div>}
    </dl>
  );
}
