import type { ReactElement } from 'react';
import { createPortal } from 'react-dom';
import { channelTitle } from '../../drawing/channelTitle';
import { grouped } from '../../model/names';
import { timeUnit } from '../../model/time';
import { packetTexts } from '../../packets/texts';
import { keyOf, lanesOf } from '../run/waveRows';
import { cycleAt, LANE_HEIGHT, RULER_HEIGHT, useWaveView } from '../run/waveView';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';
import { wavesByRow } from './values';

const TIP_GAP = 12;

export type Pointer = Pick<PointerEvent, 'offsetX' | 'offsetY' | 'clientX' | 'clientY'>;

/** The whole of the packet under the pointer, or those of a folded bundle's members. */
export function PacketTip({
  pointer: { offsetX, offsetY, clientX, clientY },
}: {
  pointer: Pointer;
}): ReactElement | null {
  const model = useDocument((state) => state.model);
  const waves = useRun((run) => run.waves);
  const { top } = useWaveView();
  const lane = lanesOf(model).at(Math.floor((offsetY - RULER_HEIGHT + top) / LANE_HEIGHT));
  const cycle = cycleAt(offsetX);
  if (!waves || !lane || offsetY < RULER_HEIGHT || waves.request.scale > 1 || cycle >= waves.request.end) return null;
  const lines = (lane.brief?.rows ?? [lane.row]).flatMap((row) => {
    const packet = wavesByRow(waves).get(keyOf(row))?.packets?.[cycle - waves.request.from];
    if (!packet || row.channel === undefined) return [];
    const when = `${timeUnit(model)} ${grouped(cycle)}`;
    return `${channelTitle(model, row.channel)}, ${when}: ${packetTexts(packet, row.radix)[0]}`;
  });
  if (lines.length === 0) return null;
  const side = clientX < innerWidth / 2 ? { left: clientX } : { right: innerWidth - clientX };
  return createPortal(
    <div className="tip transaction" role="tooltip" style={{ ...side, bottom: innerHeight - clientY + TIP_GAP }}>
      {lines.map((line) => (
        <div key={line}>{line}</div>
      ))}
    </div>,
    document.body,
  );
}
