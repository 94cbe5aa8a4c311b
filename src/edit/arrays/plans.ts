// How the dimensions of two terminals can go together, and how likely each way is to be the one that is meant.
import type { Params } from '../../expr/bind';
import { namesInText } from '../formulas';
import { isSame, lengthOf, sameBounds, valueOf } from './algebra';
import { routesByConditions, type Axis, type Terminal } from './terminals';

/** Two dimensions along which each copy meets the one at the same position. */
interface Pair {
  readonly from: Axis;
  readonly to: Axis;
}

/** From each copy to the next or the previous one, along an axis of the sender. */
export interface Step {
  readonly axis: Axis;
  readonly by: 1 | -1;
  readonly wraps: boolean;
}

interface Layout {
  readonly from: Terminal;
  readonly to: Terminal;
  readonly pairs: readonly Pair[];
  /** Whether the sender's other dimensions go to numbered inputs. If not, one copy of each is taken. */
  readonly gathers: boolean;
  /** Likewise the receiver's, from numbered outputs. */
  readonly scatters: boolean;
  readonly step?: Step;
}

export interface Plan extends Layout {
  readonly title: string;
  readonly score: number;
  readonly isLikely: boolean;
}

export interface Circumstances {
  readonly scope: Params;
  readonly canGather: boolean;
  readonly canScatter: boolean;
  /** Whether wires already lead from the receiver to the sender, or both are one node. */
  readonly closesLoop: boolean;
}

/** What speaks for a plan, and against it. Only the order that they give matters. */
const SCORES = {
  sameLength: 10,
  sameIndex: 2,
  sameValue: 1,
  numbered: 3,
  picked: -8,
  crossbar: 10,
  losesConditions: -30,
  neighbour: 4,
  expectedDirection: 2,
  expectedWrap: 1,
  partOfBundle: -100,
};

/** More dimensions than this are paired in their order only. */
const MAX_PERMUTED = 4;

/** By the start of a port's name: along which dimension it points, and which way. */
const DIRECTIONS: readonly (readonly [name: RegExp, dimension: number, by: 1 | -1])[] = [
  [/^(east|right|next)/i, 0, 1],
  [/^(west|left|prev|back)/i, 0, -1],
  [/^(south|down)/i, 1, 1],
  [/^(north|up)/i, 1, -1],
];

const sameLength = (a: Axis, b: Axis): boolean => isSame(lengthOf(a), lengthOf(b));

export function plansFor(from: Terminal, to: Terminal, circumstances: Circumstances): Plan[] {
  const { scope, canGather, canScatter } = circumstances;
  const matchings = matchingsOf(from.axes, to.axes, pairingTest(from, to, scope));
  const most = Math.max(...matchings.map(({ length }) => length));
  const plans = matchings.flatMap((pairs) => {
    const gathers = canGather && canBeNumbered(from, unpaired(from, pairs));
    const scatters = canScatter && canBeNumbered(to, unpaired(to, pairs));
    const numbered = gathers || scatters ? [{ from, to, pairs, gathers, scatters }] : [];
    const isFullest = pairs.length === most;
    const direct = isFullest || pairs.length === 0 ? [{ from, to, pairs, gathers: false, scatters: false }] : [];
    return [
      ...numbered.map((layout) => judged(layout, pickedAxes(layout).length === 0)),
      ...direct.map((layout) => judged(layout, isFullest)),
    ];
  });
  return [...plans, ...neighbourPlans(from, to, circumstances)];
}

/** Lengths that merely have the same value today go together only where no formula agrees. */
function pairingTest(from: Terminal, to: Terminal, scope: Params): (a: Axis, b: Axis) => boolean {
  const isMatched = (axis: Axis, others: readonly Axis[]): boolean => others.some((other) => sameLength(axis, other));
  const isPermutable = Math.max(from.axes.length, to.axes.length) <= MAX_PERMUTED;
  return (a, b) => {
    if (!isPermutable && from.axes.indexOf(a) !== to.axes.indexOf(b)) return false;
    if (sameLength(a, b)) return true;
    if (isMatched(a, to.axes) || isMatched(b, from.axes)) return false;
    const length = valueOf(lengthOf(a), scope);
    return length !== undefined && length === valueOf(lengthOf(b), scope);
  };
}

function matchingsOf(from: readonly Axis[], to: readonly Axis[], fit: (a: Axis, b: Axis) => boolean): Pair[][] {
  if (from.length === 0) return [[]];
  const [axis, ...rest] = from;
  const paired = to
    .filter((other) => fit(axis, other))
    .flatMap((other) => {
      const left = to.filter((each) => each !== other);
      return matchingsOf(rest, left, fit).map((pairs) => [{ from: axis, to: other }, ...pairs]);
    });
  return [...paired, ...matchingsOf(rest, to, fit)];
}

function unpaired({ axes, sends }: Terminal, pairs: readonly Pair[]): Axis[] {
  return axes.filter((axis) => !pairs.some((pair) => axis === (sends ? pair.from : pair.to)));
}

/** Ports are numbered without gaps, so the copies must fill a box. */
function canBeNumbered({ axes, conditions }: Terminal, spread: readonly Axis[]): boolean {
  const readsAny = (text: string | undefined, among: readonly Axis[]): boolean =>
    namesInText(text ?? '').some((name) => among.some(({ index }) => index === name));
  return (
    spread.length > 0 &&
    !spread.some(({ first, last }) => readsAny(first, axes) || readsAny(last, axes)) &&
    !conditions.some((condition) => readsAny(condition, spread))
  );
}

function pickedAxes({ from, to, pairs, gathers, scatters }: Layout): Axis[] {
  return [...(gathers ? [] : unpaired(from, pairs)), ...(scatters ? [] : unpaired(to, pairs))];
}

function judged(layout: Layout, isLikely: boolean, bonus = 0): Plan {
  const { from, to, pairs, gathers, scatters } = layout;
  const picked = pickedAxes(layout).length;
  let score = bonus + picked * SCORES.picked;
  score += (from.axes.length + to.axes.length - 2 * pairs.length - picked) * SCORES.numbered;
  for (const pair of pairs) {
    score += sameLength(pair.from, pair.to) ? SCORES.sameLength : SCORES.sameValue;
    if (pair.from.index === pair.to.index) score += SCORES.sameIndex;
  }
  const isCrossbar = ['switch', 'balancer'].includes(from.node.kind) && to.node.kind === 'merge';
  if (gathers && scatters && isCrossbar) score += SCORES.crossbar;
  if (scatters && routesByConditions(from.node)) score += SCORES.losesConditions;
  const couldGoWhole = from.pin.bundle === to.pin.bundle && from.pin.isInput !== to.pin.isInput;
  const isPart = from.member !== undefined && couldGoWhole;
  if (isPart) score += SCORES.partOfBundle;
  return { ...layout, score, title: titleOf(layout), isLikely: isLikely && !isPart };
}

/** Between two arrays of one shape. A ring's ports must all be wired, and a mesh's are optional. */
function neighbourPlans(from: Terminal, to: Terminal, { closesLoop }: Circumstances): Plan[] {
  const [own, other] = [from, to].map(({ axes }) => axes.filter(({ part }) => part === 'node'));
  if (own.length !== other.length || !own.every((axis, k) => sameBounds(axis, other[k]))) return [];
  const mayStayOpen = [from, to].every(({ pin }) => pin.port?.optional === true);
  // An array of optional ports has one for each direction. Any other array runs alongside, as lanes do.
  const runsAlong = ({ part }: Axis): boolean => part !== 'port' || !mayStayOpen;
  const pairs = from.axes.flatMap((axis, k) => {
    const partner = to.axes.at(k);
    return partner?.part === axis.part && sameLength(axis, partner) && runsAlong(axis)
      ? { from: axis, to: partner }
      : [];
  });
  const [, dimension, direction] = DIRECTIONS.find(([name]) => name.test(from.pin.name)) ?? [undefined, 0, 1];
  const isOneNode = from.node === to.node;
  const steps = own.flatMap((axis) =>
    ([1, -1] as const).flatMap((by) => [true, false].map((wraps): Step => ({ axis, by, wraps }))),
  );
  return steps.map((step) => {
    // No copy is likely to be wired to itself, whatever else speaks for that.
    let bonus = isOneNode ? SCORES.neighbour + 3 * SCORES.sameLength : -2 * SCORES.neighbour;
    if (step.axis === own.at(Math.min(dimension, own.length - 1)) && step.by === direction)
      bonus += SCORES.expectedDirection;
    if (step.wraps !== mayStayOpen) bonus += SCORES.expectedWrap;
    return judged({ from, to, pairs, gathers: false, scatters: false, step }, closesLoop, bonus);
  });
}

function titleOf(layout: Layout): string {
  const members = [...new Set([layout.from.member, layout.to.member])].filter((name) => name !== undefined);
  const shape = shapeOf(layout);
  if (members.length === 0) return shape ?? (layout.from.pin.bundle ? 'The whole bundle' : 'One wire');
  const member = `Member ${members.join(' to ')}`;
  return shape ? `${member}: ${shape[0].toLowerCase()}${shape.slice(1)}` : member;
}

function shapeOf(layout: Layout): string | undefined {
  const { from, to, pairs, step } = layout;
  if (step) return `${step.by > 0 ? 'Next' : 'Previous'} ${step.axis.index}${step.wraps ? ', wrapping around' : ''}`;
  const isOfNode = ({ part }: Axis): boolean => part === 'node';
  const gathers = layout.gathers || pairs.some((pair) => isOfNode(pair.from) && !isOfNode(pair.to));
  const scatters = layout.scatters || pairs.some((pair) => !isOfNode(pair.from) && isOfNode(pair.to));
  const rows = pairs.filter((pair) => isOfNode(pair.from) && isOfNode(pair.to)).map((pair) => pair.from.index);
  const forEach = rows.length > 0 ? `, for each ${rows.join(' and ')}` : '';
  if (gathers && scatters) return `All to all${forEach}`;
  if (gathers) return `Gather${forEach}`;
  if (scatters) return `Scatter${forEach}`;
  if (pairs.length === 0) return from.axes.length + to.axes.length > 0 ? 'One copy' : undefined;
  const positions = pairs.map((pair) => to.axes.indexOf(pair.to));
  return positions.every((position, k) => k === 0 || position > positions[k - 1]) ? 'One to one' : 'Transposed';
}
