// A bus has the colour of the copy on show. Its tally says what all its copies do.
import { useMemo, type ReactElement } from 'react';
import { beadsOf } from '../../drawing/buses';
import { channelsBehind, type ShownChannel } from '../../drawing/looks';
import { middleOf, type Wire } from '../../drawing/sheet';
import type { Point } from '../../model/model';
import { grouped } from '../../model/names';
import { STALL, STATE_NAMES, TRANSFER } from '../../sim/channelState';
import { useRun } from '../state/run';
import { useSheet } from '../state/sheet';

const HEIGHT = 12;
const MARK_WIDTH = 10;
const DIGIT_WIDTH = 6;
const PADDING = 3;
/** As a bundle's beads have them. */
const MARKS = [
  { state: TRANSFER, d: 'M1 -3.5l6 3.5l-6 3.5Z' },
  { state: STALL, d: 'M2 -3.5h4v7h-4Z' },
];

/** How many channels transfer, and how many stall. A count of none is left out, and so are a bundle's credits. */
function useTally(channel: ShownChannel): { state: string; d: string; count: number }[] {
  const scope = useSheet(({ sheet }) => sheet.scope);
  const values = useRun((run) => run.snapshot?.channels);
  const channels = useMemo(() => (channel.look?.bus ? channelsBehind(channel, scope) : []), [channel, scope]);
  const members = channels.map((name) => values?.get(name));
  const states = members.map((member) => (member?.credit && channel.look?.members ? undefined : member?.state));
  return MARKS.map(({ state, d }) => {
    const count = states.filter((own) => own === state).length;
    return { state: STATE_NAMES[state], d, count };
  }).filter(({ count }) => count > 0);
}

/** The middle of the tally's left edge: on the middle of the wire, or just past a bundle's beads. */
function startOf({ path, channel }: Wire, width: number): Point {
  const [x, y] = middleOf(path);
  const members = channel.look?.members;
  if (!members) return [x - width / 2, y];
  const { plate } = beadsOf(path, members);
  const isUpright = plate.height > plate.width;
  return isUpright ? [x - width / 2, plate.y + plate.height + 2 + HEIGHT / 2] : [plate.x + plate.width + 2, y];
}

export function BusTally({ wire }: { wire: Wire }): ReactElement | null {
  const tally = useTally(wire.channel);
  if (tally.length === 0) return null;
  const widths = tally.map(({ count }) => MARK_WIDTH + DIGIT_WIDTH * String(count).length + PADDING);
  const leftOf = (k: number): number => widths.slice(0, k).reduce((sum, own) => sum + own, PADDING);
  const width = leftOf(tally.length);
  return (
    <g className="tally" transform={`translate(${startOf(wire, width)})`}>
      <rect y={-HEIGHT / 2} width={width} height={HEIGHT} rx={HEIGHT / 2} />
      {tally.map(({ state, d, count }, k) => (
        <g key={state} data-state={state} transform={`translate(${leftOf(k)})`}>
          <path d={d} />
          <text x={MARK_WIDTH}>{count}</text>
        </g>
      ))}
    </g>
  );
}

/** The same in words, for the wire's tip. */
export function TallyFacts({ channel }: { channel: ShownChannel }): ReactElement | null {
  const tally = useTally(channel);
  if (tally.length === 0) return null;
  const counts = tally.map(({ state, count }) => `${grouped(count)} ${state}${count === 1 ? 's' : ''}`);
  return <p className="muted">On the whole bus, {counts.join(' and ')}.</p>;
}
