// A wire in a figure: a channel, a bus of its copies, or a bundle with its members.
import { beadsOf, slashPath, type MemberCard } from '../../drawing/buses';
import { LEFT_OUT_OPACITY, wireTitle } from '../../drawing/looks';
import { arrowPath, wirePath, type Wire } from '../../drawing/sheet';
import { restingPacket } from '../../drawing/values';
import type { Member } from '../../elaborate/expansion';
import type { Point } from '../../model/model';
import { beadState, bundleState } from '../../sim/bundleState';
import { IDLE, isOffered, STALL, type ChannelState } from '../../sim/channelState';
import type { ChannelValue } from '../../sim/snapshot';
import { element, type Markup } from '../../text/markup';
import { COLOURS, labelElement, PACKET, STATE_LINES } from './elements';

/** By member, or just one. A figure without a run has no states. */
type States = readonly (ChannelValue | undefined)[];

const PLAIN_LINE = { stroke: COLOURS.ink, 'stroke-width': 1.25 };
const PLATE = { fill: COLOURS.paper, stroke: STATE_LINES[IDLE].stroke, 'stroke-width': 0.75 };
const BUS_BULK = 1.25;

function lineOf(state: ChannelState | undefined): { stroke: string; 'stroke-width': number } {
  return state === undefined ? PLAIN_LINE : STATE_LINES[state];
}

function channelElements(path: readonly Point[], state: ChannelState | undefined, isBus = false): Markup[] {
  const line = lineOf(state);
  const { stroke } = line;
  const width = line['stroke-width'] + (isBus ? BUS_BULK : 0);
  return [
    element('path', { d: wirePath(path), fill: 'none', ...line, 'stroke-width': width }),
    element('path', { d: arrowPath(path), fill: stroke, ...(isBus && { stroke, 'stroke-width': 1.5 }) }),
    ...(isBus ? [element('path', { d: slashPath(path), stroke, 'stroke-width': 1.25 })] : []),
    ...(isOffered(state ?? IDLE) ? [element('rect', { ...restingPacket(path), ...PACKET })] : []),
  ];
}

function bundleElements(path: readonly Point[], members: readonly Member[], states: States): Markup[] {
  const state = bundleState(states)?.state;
  const { stroke } = lineOf(state);
  const d = wirePath(path);
  const { plate, beads } = beadsOf(path, members);
  return [
    element('path', { d, fill: 'none', stroke, 'stroke-width': 4.5 }),
    element('path', { d, fill: 'none', stroke: COLOURS.paper, 'stroke-width': isOffered(state ?? IDLE) ? 1 : 2 }),
    element('path', { d: arrowPath(path), fill: stroke, stroke, 'stroke-width': 1.5 }),
    ...(beads.length > 0 ? [element('rect', { ...plate, rx: 6, ...PLATE })] : []),
    ...beads.map(({ arrow, bar }, k) => {
      const own = beadState(states[k]);
      const colour = lineOf(own).stroke;
      const fill = isOffered(own ?? IDLE) ? colour : 'none';
      return element('path', { d: own === STALL ? bar : arrow, fill, stroke: colour, 'stroke-width': 0.9 });
    }),
  ];
}

function cardElements({ rect, leader, rows, rest }: MemberCard, states: States): Markup[] {
  return [
    element('path', { d: leader, stroke: PLATE.stroke, 'stroke-dasharray': '2 2' }),
    element('rect', { ...rect, rx: 5, ...PLATE }),
    ...rows.flatMap(({ path, label }, k) => [...channelElements(path, states[k]?.state), labelElement(label)]),
    ...(rest ? [labelElement(rest)] : []),
  ];
}

export function wireElement({ channel, path, label, picks = [], card }: Wire, states: States): Markup {
  const { look } = channel;
  return element(
    'g',
    { opacity: look?.isLeftOut && LEFT_OUT_OPACITY },
    element('title', {}, wireTitle(channel)),
    look?.members
      ? bundleElements(path, look.isLeftOut ? [] : look.members, states)
      : channelElements(path, states[0]?.state, look?.bus !== undefined),
    label && labelElement(label),
    picks.map(labelElement),
    card && cardElements(card, states),
  );
}
