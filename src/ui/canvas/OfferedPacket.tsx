import type { ReactElement } from 'react';
import { followPacket } from '../debug/commands';
import { useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { hueOf, packetLook, Token } from './packets';

/** The packet that the channel of that name in the snapshot offers, at rest on the path `d`. */
export function OfferedPacket({ name, d }: { name: string; d: string }): ReactElement {
  const field = useScreen((screen) => screen.colourBy);
  const hue = useRun((run) => hueOf(run.snapshot?.channels.get(name)?.packet, field));
  return (
    <g {...packetLook(hue)} onClick={() => followPacket({ channel: name })}>
      <Token path={d} />
    </g>
  );
}
