import type { ReactElement } from 'react';
import { plural } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { describeValues, type PacketType } from '../../packets/type';
import { STATE_NAMES } from '../../sim/channelState';
import { useRun } from '../state/run';

const MAX_FIELDS = 24;

function Carries({ type }: { type?: PacketType }): ReactElement {
  if (!type) return <p className="muted">What it carries is not known while the model is incomplete.</p>;
  if (type.empty || type.fields.length === 0)
    return <p className="muted">{type.empty ? 'No packet can reach it.' : 'Carries tokens.'}</p>;
  return (
    <dl className="facts">
      {type.fields.slice(0, MAX_FIELDS).map((field, k) => (
        <div key={k}>
          <dt>{field.name}</dt>
          <dd>
            {describeValues(field)}
            {field.optional && ' or absent'}
          </dd>
        </div>
      ))}
      {type.fields.length > MAX_FIELDS && (
        <div className="muted">and {plural(type.fields.length - MAX_FIELDS, 'field')}</div>
      )}
    </dl>
  );
}

/** What a channel of the instance on show can carry, and what it does in this cycle. */
export function ChannelFacts({ name }: { name: string }): ReactElement {
  const type = useRun((run) => run.facts?.types.get(name));
  const now = useRun((run) => run.snapshot?.channels.get(name));
  return (
    <>
      {now && (
        <p>
          <span className="state" data-state={STATE_NAMES[now.state]}>
            {STATE_NAMES[now.state]}
          </span>{' '}
          {now.packet && <code>{describePacket(now.packet)}</code>}
        </p>
      )}
      <Carries type={type} />
    </>
  );
}
