// Which copy meets which along a drawn channel. Copies are made one by one, so a caller can stop after a few.
import { writeReference, type End, type Reference } from '../../elaborate/ends';
import { conditionFormula, countFormula, type CountFormula } from '../../elaborate/formulas';
import { MAX_FLAT_NODES } from '../../elaborate/limits';
import { isArray, isConditional, parseRanges } from '../../elaborate/repeat';
import { unmarked } from '../../elaborate/twins';
import { ExprError } from '../../expr/ast';
import type { Params } from '../../expr/bind';
import { parseExpression } from '../../expr/parse';
import { findNode, isInstance, type Channel, type Model, type Module, type Repeatable } from '../../model/model';
import { readEnd, SIDES } from '../ends';
import { indicesOf } from '../ranges';

/** One end of one copy of a channel. */
export interface Spot {
  /** The node's indices. */
  readonly copy: readonly number[];
  /** As in `r[1][0].in[2]` or `arb[1].i3`. */
  readonly port: string;
  /** As in `credit[0]`. */
  readonly member?: string;
}

export interface Meeting {
  readonly from: Spot;
  readonly to: Spot;
}

interface Loop {
  readonly index: string;
  readonly first: CountFormula;
  readonly last: CountFormula;
}

function* combinations(loops: readonly Loop[], values: Map<string, bigint>): Generator<Params> {
  if (loops.length === 0) {
    yield values;
    return;
  }
  const [{ index, first, last }, ...inner] = loops;
  const end = last(values);
  for (let value = first(values); value <= end; value++) yield* combinations(inner, values.set(index, value));
}

/** For each copy, what the reader makes of its scope. A faulty formula ends the list, and so does the limit on copies. */
function* mapCopies<T>(item: Repeatable, scope: Params, reader: () => (own: Params) => T): Generator<T> {
  try {
    const read = reader();
    const ranges = isArray(item) ? parseRanges(item.for ?? '') : [];
    const loops = ranges.map(({ index, lo, hi }) => ({ index, first: countFormula(lo), last: countFormula(hi) }));
    const keeps = isConditional(item) ? conditionFormula(item.if ?? '') : undefined;
    let tried = 0;
    for (const own of combinations(loops, new Map(scope))) {
      if (tried++ === MAX_FLAT_NODES) return;
      if (!keeps || keeps(own)) yield read(own);
    }
  } catch (error) {
    if (!(error instanceof ExprError)) throw error;
  }
}

export function firstFew<T>(items: Iterable<T>, most: number): T[] {
  const few: T[] = [];
  for (const item of items) if (few.push(item) === most) break;
  return few;
}

/** The indices of an item's first few copies. */
export function firstCopiesOf(item: Repeatable, scope: Params, most: number): number[][] {
  const indices = indicesOf(item);
  return firstFew(
    mapCopies(item, scope, () => (own) => indices.map((index) => Number(own.get(index)))),
    most,
  );
}

function subscriptReader({ subscripts }: Reference): (scope: Params) => number[] {
  const formulas = subscripts.map((subscript) => countFormula(parseExpression(subscript)));
  return (scope) => formulas.map((formula) => Number(formula(scope)));
}

function written({ name }: Reference, values: readonly number[]): string {
  return writeReference({ name: unmarked(name), subscripts: values.map(String) });
}

function spotReader(module: Module, { node, port, member }: End): (scope: Params) => Spot {
  const owner = findNode(module, node.name);
  const isNumbered = !owner || !isInstance(owner);
  const readNode = subscriptReader(node);
  const readPort = subscriptReader(port);
  const readMember = member && subscriptReader(member);
  return (scope) => {
    const copy = readNode(scope);
    const portName = isNumbered ? port.name + readPort(scope).join('') : written(port, readPort(scope));
    return {
      copy,
      port: `${written(node, copy)}.${portName}`,
      member: member && readMember && written(member, readMember(scope)),
    };
  };
}

export function meetingsOf(
  model: Model,
  module: Module,
  channel: Omit<Channel, 'name'>,
  scope: Params,
): Iterable<Meeting> {
  return mapCopies(channel, scope, () => {
    const [from, to] = SIDES.map((side) => spotReader(module, readEnd(model, module, channel[side])));
    return (own) => ({ from: from(own), to: to(own) });
  });
}

export function describeSpot({ port, member }: Spot): string {
  return member === undefined ? port : `${port}:${member}`;
}

/** The ports and members that have a channel. */
export class Occupancy {
  private readonly taken = new Set<string>();
  /** The bundle ports of which some member has a channel of its own. */
  private readonly opened = new Set<string>();

  get isEmpty(): boolean {
    return this.taken.size === 0;
  }

  add(spot: Spot): void {
    this.taken.add(describeSpot(spot));
    if (spot.member !== undefined) this.opened.add(spot.port);
  }

  has(spot: Spot): boolean {
    if (this.taken.has(spot.port)) return true;
    return spot.member === undefined ? this.opened.has(spot.port) : this.taken.has(describeSpot(spot));
  }
}
