import type { ReactElement } from 'react';
import type { Member } from '../../elaborate/expansion';
import { plural } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { describeValues, type PacketType } from '../../packets/type';
import { STATE_NAMES } from '../../sim/channelState';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';

const MAX_FIELDS = 24;
const MAX_MEMBERS = 16;

/** Says why a channel has no type. */
function Unknown(): ReactElement {
  const isPlaced = useDocument(({ location }) => location.instance !== undefined);
  const isComplete = useRun(({ checked, runnable }) => checked && runnable);
  if (!isPlaced) return <p className="muted">What it carries is not known until this module is placed.</p>;
  if (isComplete) return <p className="muted">It is left out here, so it carries nothing.</p>;
  return <p className="muted">What it carries is not known while the model is incomplete.</p>;
}

function Carries({ type }: { type: PacketType }): ReactElement {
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
      {type ? <Carries type={type} /> : <Unknown />}
    </>
  );
}

/** The same for each member of the bundle called `name`. */
export function BundleFacts({ name, members }: { name: string; members: readonly Member[] }): ReactElement {
  const isKnown = useRun((run) => members.some((member) => run.facts?.types.has(`${name}:${member.name}`)));
  if (!isKnown) return <Unknown />;
  return (
    <>
      {members.slice(0, MAX_MEMBERS).map((member) => (
        <div key={member.name} className="member-facts" role="group" aria-label={`Member ${member.name}`}>
          <strong>
            {member.name} {member.reverse ? '←' : '→'}
          </strong>
          <ChannelFacts name={`${name}:${member.name}`} />
        </div>
      ))}
      {members.length > MAX_MEMBERS && <p className="muted">and {plural(members.length - MAX_MEMBERS, 'member')}</p>}
    </>
  );
}
