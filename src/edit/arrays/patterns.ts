// The ways in which a wire can join two pins: one to one, gather, scatter, all to all, neighbour, one copy, one member.
import { writeEnd } from '../../elaborate/ends';
import type { Params } from '../../expr/bind';
import { appendTo } from '../../model/maps';
import { isInstance, type Channel, type Model, type ModelNode, type Module } from '../../model/model';
import { attachmentsOf, nodeAt, type Side } from '../ends';
import { substituteInRange, substituteInText } from '../formulas';
import { freshIndex, writeRanges, type Range } from '../ranges';
import {
  allOf,
  comparison,
  defaultScope,
  difference,
  lengthOf,
  numbering,
  remainder,
  shifted,
  sum,
  valueOf,
} from './algebra';
import { firstFew, meetingsOf, Occupancy } from './meetings';
import { plansFor, type Plan, type Step } from './plans';
import {
  countProperty,
  endAt,
  fixedNumbers,
  memberTerminals,
  portNumbers,
  stemOf,
  wholeTerminal,
  wiresAtStem,
  withPortCount,
  type NodePin,
  type Terminal,
} from './terminals';

export type Wiring = Pick<Channel, 'for' | 'if' | 'from' | 'to'>;

export interface Pattern {
  readonly title: string;
  readonly wiring: Wiring;
  /** The nodes that need other numbers of ports for it, as they become. */
  readonly nodes: readonly ModelNode[];
  /** Whether it is worth asking the user about. The others leave most copies open, or go where none is expected. */
  readonly isLikely: boolean;
}

/** How many combinations are tried in the search for a free copy. */
const MAX_TRIES = 4096;

interface Context {
  readonly model: Model;
  /** Without the channel that is being changed. */
  readonly module: Module;
  readonly scope: Params;
  readonly occupancy: Occupancy;
  /** Whether the wire is new. If not, the numbers of ports already take it in. */
  readonly isNew: boolean;
}

/** The patterns that fit between two pins, the likeliest first. They leave out the ports that other channels have. */
export function* patternsBetween(
  model: Model,
  host: Module,
  a: NodePin,
  b: NodePin,
  replaced?: string,
): Generator<Pattern> {
  const module = { ...host, channels: host.channels.filter(({ name }) => name !== replaced) };
  const scope = defaultScope(model, module);
  const occupancy = occupancyAt(model, module, [a, b], scope);
  const context = { model, module, scope, occupancy, isNew: replaced === undefined };
  const plans = terminalPairs(context, a, b).flatMap(([from, to]) =>
    plansFor(from, to, {
      scope,
      canScatter: firstSparePort(context, from) !== undefined,
      canGather: firstSparePort(context, to) !== undefined,
      closesLoop: reaches(context, to.node.name, from.node.name),
    }),
  );
  const seen = new Set<string>();
  for (const plan of plans.sort((first, second) => second.score - first.score)) {
    const pattern = withFreePicks(context, plan);
    const key = JSON.stringify(pattern?.wiring);
    if (pattern && !seen.has(key)) yield pattern;
    seen.add(key);
  }
}

function occupancyAt(model: Model, module: Module, pins: readonly NodePin[], scope: Params): Occupancy {
  const occupancy = new Occupancy();
  for (const { node, pin } of pins) {
    for (const { channel, side, end } of attachmentsOf(model, module, node.name)) {
      if (stemOf(end.port.name) !== stemOf(pin.name)) continue;
      for (const meeting of meetingsOf(model, module, channel, scope)) occupancy.add(meeting[side]);
    }
  }
  return occupancy;
}

/** Each with the sender first. A reverse member turns its end round. */
function terminalPairs({ model, module }: Context, a: NodePin, b: NodePin): [Terminal, Terminal][] {
  const wholes = [a, b].map((pin) => wholeTerminal(model, module, pin));
  const [first, second] = wholes.map((whole) => (whole.pin.bundle ? memberTerminals(model, module, whole) : [whole]));
  const pairs = first.flatMap((one) => second.map((other) => [one, other]));
  const goWhole = a.pin.bundle !== undefined && a.pin.bundle === b.pin.bundle && a.pin.isInput !== b.pin.isInput;
  const fitting = goWhole ? [wholes, ...pairs.filter(([one, other]) => one.member === other.member)] : pairs;
  return fitting
    .filter(([one, other]) => one.sends !== other.sends)
    .map(([one, other]) => (one.sends ? [one, other] : [other, one]));
}

function reaches({ model, module }: Context, start: string, goal: string): boolean {
  const successors = new Map<string, string[]>();
  for (const { from, to } of module.channels)
    appendTo(successors, nodeAt(model, module, from), nodeAt(model, module, to));
  const reached = new Set([start]);
  for (const name of reached) for (const next of successors.get(name) ?? []) reached.add(next);
  return reached.has(goal);
}

/** The number from which a wire may add ports to the node, as a formula. Undefined if it may add none. */
function firstSparePort({ model, module, isNew }: Context, terminal: Terminal): string | undefined {
  const { node, pin } = terminal;
  if (isInstance(node) || !countProperty(terminal)) return undefined;
  const others = wiresAtStem(model, module, terminal);
  // The other wires of such a switch depend on its conditions.
  if (others.length > 0 && node.kind === 'switch' && !node.by) return undefined;
  const numbers = fixedNumbers(others);
  if (!numbers) return isNew ? pin.count?.toString() : undefined;
  return String(Math.max(-1, ...numbers) + 1);
}

/** The dimensions in which a plan takes one copy of a terminal: axes that it leaves over, and numbered ports. */
function pickedRanges(plan: Plan, side: Side): Range[] {
  const { axes, pin } = plan[side];
  const isSpread = side === 'from' ? plan.gathers : plan.scatters;
  const isNumbering = side === 'from' ? plan.scatters : plan.gathers;
  const unpaired = axes.filter((axis) => !plan.pairs.some((pair) => pair[side] === axis));
  const numbers = isNumbering ? undefined : portNumbers(pin);
  return [...(isSpread ? [] : unpaired), ...(numbers ? [numbers] : [])];
}

/** By picked range: how far from its start. */
function* offsetsIn(ranges: readonly Range[], scope: Params): Generator<number[]> {
  if (ranges.length === 0) {
    yield [];
    return;
  }
  const length = Math.max(1, valueOf(lengthOf(ranges[0]), scope) ?? 1);
  for (let offset = 0; offset < length; offset++) {
    for (const rest of offsetsIn(ranges.slice(1), scope)) yield [offset, ...rest];
  }
}

/** The plan with the first copies that are free, and that exist if any such do. */
function withFreePicks(context: Context, plan: Plan): Pattern | undefined {
  const { model, module, scope, occupancy } = context;
  const clashesAt = (side: Side, { wiring }: Pattern): boolean => {
    if (occupancy.isEmpty) return false;
    for (const meeting of meetingsOf(model, module, wiring, scope)) if (occupancy.has(meeting[side])) return true;
    return false;
  };
  let empty: Pattern | undefined;
  let tries = 0;
  for (const from of offsetsIn(pickedRanges(plan, 'from'), scope)) {
    for (const to of offsetsIn(pickedRanges(plan, 'to'), scope)) {
      if (tries++ === MAX_TRIES) return undefined;
      const pattern = realised(context, plan, { from, to });
      if (clashesAt('from', pattern)) break;
      if (clashesAt('to', pattern)) continue;
      if (firstFew(meetingsOf(model, module, pattern.wiring, scope), 1).length > 0) return pattern;
      empty ??= pattern;
    }
  }
  return occupancy.isEmpty || tries === 1 ? empty : undefined;
}

/** The subscript of the next or the previous copy along a range, and for which copies there is one. */
export function neighbourOf(range: Range, { by, wraps }: Omit<Step, 'axis'>): { value: string; condition?: string } {
  const { index, first, last } = range;
  if (!wraps) {
    const condition = by > 0 ? comparison(index, '<', last) : comparison(index, '>', first);
    return { value: shifted(index, by), condition };
  }
  const length = lengthOf(range);
  const position = difference(index, first);
  const moved = by > 0 ? shifted(position, 1) : sum(position, shifted(length, -1));
  return { value: sum(remainder(moved, length), first) };
}

/** Writes out a plan. `offsets` says which copy it takes of each of `pickedRanges`. */
function realised(context: Context, plan: Plan, offsets: Record<Side, readonly number[]>): Pattern {
  const ranges: Range[] = [];
  const conditions: (string | undefined)[] = [];
  const taken = new Set(context.scope.keys());
  /** By axis of the sender: the channel's range that runs along it. */
  const along = new Map<Range, Range>();

  const subscriptsOn = (side: Side): { values: string[]; spread: Range[]; number?: string } => {
    const terminal = plan[side];
    const picked = pickedRanges(plan, side);
    const values = new Map<string, string>();
    const spread: Range[] = [];
    for (const axis of terminal.axes) {
      const bounds = substituteInRange(axis, (name) => values.get(name));
      const pair = plan.pairs.find((candidate) => candidate[side] === axis);
      const partner = pair && along.get(pair.from);
      if (picked.includes(axis)) {
        values.set(axis.index, shifted(bounds.first, offsets[side][picked.indexOf(axis)]));
      } else if (partner && plan.step?.axis === pair.from) {
        const { value, condition } = neighbourOf(partner, plan.step);
        values.set(axis.index, value);
        conditions.push(condition);
      } else if (partner) {
        const isAligned = partner.first === bounds.first;
        values.set(axis.index, isAligned ? partner.index : sum(difference(partner.index, partner.first), bounds.first));
      } else {
        const range = { ...bounds, index: freshIndex(axis.index, taken) };
        taken.add(range.index);
        ranges.push(range);
        along.set(axis, range);
        values.set(axis.index, range.index);
        if (!pair) spread.push(range);
      }
    }
    conditions.push(...terminal.conditions.map((text) => text && substituteInText(text, (name) => values.get(name))));
    const number = terminal.pin.count === undefined ? undefined : String(offsets[side].at(-1));
    return { values: [...values.values()], spread, number };
  };
  const from = subscriptsOn('from');
  const to = subscriptsOn('to');

  const nodes = new Map<string, ModelNode>();
  const numberOn = (terminal: Terminal, spread: readonly Range[]): string => {
    const spare = firstSparePort(context, terminal) ?? '0';
    const { number, count } = numbering(spread);
    const node = nodes.get(terminal.node.name) ?? terminal.node;
    nodes.set(node.name, withPortCount(node, terminal.sends ? 'outputs' : 'inputs', sum(spare, count)));
    return sum(spare, number);
  };
  const wiring = {
    for: writeRanges(ranges),
    if: allOf(conditions),
    from: writeEnd(endAt(plan.from, from.values, plan.scatters ? numberOn(plan.from, to.spread) : from.number)),
    to: writeEnd(endAt(plan.to, to.values, plan.gathers ? numberOn(plan.to, from.spread) : to.number)),
  };
  return { title: plan.title, isLikely: plan.isLikely, wiring, nodes: [...nodes.values()] };
}
