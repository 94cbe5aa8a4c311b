import type { ReactElement } from 'react';
import { describeValue } from '../../model/values';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';

/** The packet that a channel of the top module offers in this cycle, in hex. */
export function Readout({ channel }: { channel: string }): ReactElement | null {
  const atTop = useDocument(({ location }) => location.instance === '');
  const packet = useRun((run) => run.snapshot?.channels.get(channel)?.packet);
  if (!atTop || !packet) return null;
  return (
    <dl className="facts" aria-label={`The packet on ${channel}`}>
      {Object.entries(packet).map(([field, value]) => (
        <div key={field}>
          <dt>{field}</dt>
          <dd>{describeValue(value, 'hex')}</dd>
        </div>
      ))}
    </dl>
  );
}
