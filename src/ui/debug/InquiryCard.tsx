import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Journey, Leg } from '../../debug/follow/journey';
import type { Explanation, Link } from '../../debug/why/explain';
import { grouped, plural } from '../../model/names';
import { describeCycles, type TimeUnit } from '../../model/time';
import { describePacket } from '../../packets/layout';
import { isOffered, TRANSFER } from '../../sim/channelState';
import { goToItem } from '../state/navigation';
import { goToCycle, useRun } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { IconButton } from '../widgets/IconButton';
import { ask, useInquiry, type Question } from './inquiry';

const MAX_LISTED = 200;
const ORIGINS = { source: 'Sent by', machine: 'Made by', initial: 'From the start in', earlier: 'For a long time in' };
const ENDS = {
  delivered: 'delivered to',
  joined: 'used up at',
  withdrawn: 'withdrawn before',
  open: 'still waiting at',
};
const LOST = {
  model: 'The model has changed, so that packet is not followed any more.',
  scenario: 'The run has changed before that packet set out, so it is not followed any more.',
};

function Cause({ link, inRing }: { link: Link; inRing?: boolean }): ReactElement {
  return (
    <li data-strong={inRing}>
      <button className="list-button" onClick={() => goToItem('node', link.node)}>
        <code>{link.node}</code>
        <span>{link.text}</span>
      </button>
    </li>
  );
}

function Causes({ explanation: { summary, links, chain, ring, roots } }: { explanation: Explanation }): ReactElement {
  const others = roots.filter((k) => !chain.includes(k)).slice(0, MAX_LISTED);
  return (
    <>
      {summary !== (chain.length === 1 && links[chain[0]].text) && <p>{summary}</p>}
      <ol aria-label="Chain of causes">
        {chain.slice(0, MAX_LISTED).map((k) => (
          <Cause key={k} link={links[k]} inRing={ring.includes(k)} />
        ))}
      </ol>
      {others.length > 0 && (
        <details>
          <summary>{plural(others.length, 'other root')}</summary>
          <ul>
            {others.map((k) => (
              <Cause key={k} link={links[k]} />
            ))}
          </ul>
        </details>
      )}
    </>
  );
}

function Stop({ leg, parent }: { leg: Leg; parent?: Leg }): ReactElement {
  const { channels, node, from, to, waited, packet, rule, end } = leg;
  const here = useRun(({ cycle }) => from <= cycle && cycle <= to);
  const unit = useTimeUnit();
  const text = describePacket(packet);
  const go = (): void => {
    goToCycle(from);
    goToItem(channels.length > 0 ? 'channel' : 'node', channels[0] ?? node);
  };
  const facts = [
    describeCycles(unit, from, to),
    waited > 0 && `waits ${grouped(waited)}`,
    parent && describePacket(parent.packet) !== text && `becomes ${text}`,
    rule !== undefined && `${channels.length > 0 ? 'taken' : 'sent'} by rule ${rule}`,
    end && `${ENDS[end]} ${node}`,
  ];
  return (
    <li data-strong={here}>
      <button className="list-button" onClick={go}>
        <code>{channels.length > 0 ? `${channels[0]} → ${node}` : `in ${node}`}</code>
        <span className={waited > 0 ? 'state' : 'muted'} data-state={waited > 0 ? 'stall' : undefined}>
          {facts.filter(Boolean).join(', ')}
        </span>
      </button>
    </li>
  );
}

function Stops({ journey: { legs, origin } }: { journey: Journey }): ReactElement {
  return (
    <>
      <p>
        {ORIGINS[origin.kind]} <code>{origin.node}</code> as <code>{describePacket(legs[0].packet)}</code>.
      </p>
      <ol aria-label="Path of the packet">
        {legs.slice(0, MAX_LISTED).map((leg, k) => (
          <Stop key={k} leg={leg} parent={legs[leg.parent ?? -1]} />
        ))}
      </ol>
      {legs.length > MAX_LISTED && <p className="muted">{plural(legs.length - MAX_LISTED, 'more step')}.</p>}
    </>
  );
}

function titleOf(question: Question, explanation: Explanation | undefined, unit: TimeUnit): string {
  if (question.kind === 'follow') return 'A packet’s journey';
  const { channel } = question;
  if (!explanation) return `What does ${channel} wait for?`;
  const when = describeCycles(unit, explanation.cycle);
  if (explanation.state === TRANSFER) return `${channel} transfers in ${when}`;
  return `Why is ${channel} ${isOffered(explanation.state) ? 'stalled' : 'idle'} in ${when}?`;
}

function Answer(): ReactElement {
  const { explanation, journey, lost } = useInquiry();
  if (explanation) return <Causes explanation={explanation} />;
  if (journey) return <Stops journey={journey} />;
  if (lost) return <p>{LOST[lost]} Undo the change, or click a packet in this run.</p>;
  return <p className="muted">Looking…</p>;
}

export function InquiryCard(): ReactElement | null {
  const { question, explanation } = useInquiry();
  const unit = useTimeUnit();
  if (!question) return null;
  return (
    <section className="card" aria-label="Answer">
      <div className="row top">
        <h2>{titleOf(question, explanation, unit)}</h2>
        <IconButton icon={X} label="Close the answer" onClick={() => ask(undefined)} />
      </div>
      <Answer />
    </section>
  );
}
