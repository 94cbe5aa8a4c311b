// What each text of a node or a wire asks for: how much it matters, and where it could stand.
import { drawnMachine } from '../../model/machine';
import { isInstance, type Point } from '../../model/model';
import { plural } from '../../model/names';
import { receivedLabel, titleOf, type Figure, type Label } from '../figure';
import { faceOf } from '../machineFace';
import { LONGEST_STATE } from '../machineSymbol';
import { contains, grown, overlap } from '../plane';
import type { PlacedNode, Wire } from '../sheet';
import { shorten, textWidth } from '../text';
import { nameInBox, outsideBox, placesAlong, placesAround } from './places';
import { enlarged, isWithin, ownSize, rectOf, type SizedLabel } from './size';

/** The first give way last. */
export const RANKS = ['holder', 'name', 'state', 'title', 'channel', 'value', 'badge', 'caption', 'mark'] as const;

export interface Wish {
  readonly rank: (typeof RANKS)[number];
  /** The best first. With none, there is no room. */
  readonly places: readonly SizedLabel[];
  /** Where it stands while its owner is pointed at, if it got no place. */
  readonly otherwise: SizedLabel;
  /** Room to keep beside it for what a run adds, in its own size's units. */
  readonly spare?: number;
}

/** From this size on, an instance bears its name inside, even if its ports' names would fit. */
const AFAR = 15;
/** A mark that grew more would cover the lines of its symbol. */
const MOST_GROWTH = 1.6;
/** From further away, nobody could tell which wire a name belongs to. */
const LARGEST_CHANNEL_NAME = 27;

/** The names of a box's ports show all or not at all. They keep clear of each other, and of a text in the middle. */
function portsFit({ labels, body }: Figure, least: number, middle?: SizedLabel): boolean {
  const ports = labels.filter(({ style }) => style === 'port');
  if (ports.every((port) => ownSize(port) >= least)) return true;
  const rects = ports.map((port) => rectOf(enlarged(port, least)));
  const others = middle ? [...rects, rectOf(middle)] : rects;
  return rects.every((rect) => isWithin(rect, body) && !others.some((other) => other !== rect && overlap(rect, other)));
}

/** With the longest text that a run may put there. A large one hangs down from the top of the box. */
function stateOf({ node, figure }: PlacedNode, least: number): SizedLabel | undefined {
  const label = faceOf(node, figure)?.labels[0];
  if (!label) return undefined;
  const { states } = drawnMachine(node);
  const texts = [plural(states.length, 'state'), ...states.map((state) => shorten(state, LONGEST_STATE, 'start'))];
  const text = texts.reduce((a, b) => (textWidth(b) > textWidth(a) ? b : a));
  const inward = (value: number): number => value - Math.sign(value) * Math.max(0, least - AFAR) * 0.55;
  const at: Point = [inward(label.at[0]), inward(label.at[1])];
  return enlarged({ ...label, text, at }, least);
}

/** A name that was shortened to leave room for the ports' is whole again, if the box holds it. */
function nameInside({ node, figure: { body } }: PlacedNode, name: Label, least: number): SizedLabel | undefined {
  const isShortened = name.text.startsWith('…') && !node.look?.copy;
  const whole = isShortened ? nameInBox({ ...name, text: titleOf(node) }, body, least) : undefined;
  return whole ?? nameInBox(name, body, least);
}

export interface NodeWishes {
  /** In the order of the figure's labels. */
  readonly labels: readonly Wish[];
  readonly received?: Wish;
  readonly state?: Wish;
}

export function wishesOfNode(placed: PlacedNode, least: number): NodeWishes {
  const { node, figure } = placed;
  const { body, labels, symbol } = figure;
  const name = labels.find(({ style }) => style === 'name');
  const state = stateOf(placed, least);
  const ownMiddle = name && contains(body, name.at) ? enlarged(name, least) : state;
  const isAfar = isInstance(node) && (least >= AFAR || !portsFit(figure, least, ownMiddle));
  const inBox = name && isAfar ? nameInside(placed, name, least) : undefined;
  const showsPorts = portsFit(figure, least, inBox ?? ownMiddle);
  const holds = isInstance(node) || Boolean(symbol.face ?? symbol.captionSpare ?? symbol.showsReceived);

  const inside = (label: SizedLabel): SizedLabel[] =>
    label.size === ownSize(label) || isWithin(rectOf(label), grown(body, 1)) ? [label] : [];
  const around = (rank: Wish['rank'], label: Label, spare?: number): Wish => {
    const places = placesAround(label, body, least);
    return { rank, places, otherwise: places[0], spare };
  };
  const nameWish = (label: Label): Wish => {
    const rank = holds ? 'holder' : 'name';
    if (inBox) return { rank, places: [inBox], otherwise: inBox };
    if (!contains(body, label.at)) return around(rank, label);
    const above = around(rank, { ...label, at: [0, body.y - 9] });
    return { ...above, places: [...inside(enlarged(label, least)), ...above.places] };
  };
  const wishOf = (label: Label): Wish => {
    const large = enlarged(label, least);
    if (label.style === 'name') return nameWish(label);
    if (label.style === 'port')
      return { rank: 'mark', places: showsPorts ? [large] : [], otherwise: outsideBox(label, body, least) };
    if (label.style === 'caption') return around(symbol.captionSpare ? 'value' : 'caption', label, symbol.captionSpare);
    if (label.style === 'range') return around('caption', label);
    return { rank: 'mark', places: least <= MOST_GROWTH * ownSize(label) ? inside(large) : [], otherwise: large };
  };
  return {
    labels: labels.map(wishOf),
    received: symbol.showsReceived ? around('value', receivedLabel(labels, 999)) : undefined,
    state: state && { rank: 'state', places: inside(state), otherwise: state },
  };
}

export function wishAlong(rank: Wish['rank'], label: Label, { path }: Wire, least: number): Wish {
  const places = placesAlong(label, path, least, label.style !== 'pick');
  return { rank, places: rank === 'channel' && least > LARGEST_CHANNEL_NAME ? [] : places, otherwise: places[0] };
}
