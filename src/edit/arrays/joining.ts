// Joining channels end to end into one, when what was between them goes: their indices must come to agree.
import { writeEnd, type End } from '../../elaborate/ends';
import type { Channel, Model, Module } from '../../model/model';
import { assertionsOf } from '../assertions';
import { EditError, patch } from '../change';
import { mapSubscripts, readEnd } from '../ends';
import { namesInText, substituteInAssertion, substituteInRange, substituteInText, type Substitute } from '../formulas';
import { freshIndex, indicesOf, readRanges, writeRanges, type Range } from '../ranges';
import { allOf, comparison, isSame, membership, sameBounds } from './algebra';

/** A channel, taken apart. */
export interface Leg {
  /** For its name, its bends, its `if` and its assertions. */
  readonly channel: Channel;
  readonly ranges: readonly Range[];
  readonly from: End;
  readonly to: End;
  /** The indices whose ranges take in every value that another leg can ask for. */
  readonly covering?: readonly string[];
}

export function legOf(model: Model, module: Module, channel: Channel): Leg {
  const ranges = readRanges(channel);
  if (!ranges) throw new EditError(`Mend the ranges of "${channel.name}" first.`);
  return { channel, ranges, from: readEnd(model, module, channel.from), to: readEnd(model, module, channel.to) };
}

/** Replaces names everywhere in a leg, except where its ranges name their indices. */
export function substituteInLeg(leg: Leg, replace: Substitute): Leg {
  const inText = (text: string): string => substituteInText(text, replace);
  const { channel } = leg;
  return {
    ...leg,
    channel: patch(channel, {
      if: channel.if && inText(channel.if),
      assert: channel.assert?.map((assertion) => substituteInAssertion(assertion, replace)),
    }),
    ranges: leg.ranges.map((range) => substituteInRange(range, replace)),
    from: mapSubscripts(leg.from, inText),
    to: mapSubscripts(leg.to, inText),
  };
}

/** Gives the leg's indices names that are not `taken`, and adds them to those. `outer` replaces all other names. */
export function withFreshIndices(leg: Leg, taken: Set<string>, outer: Substitute = () => undefined): Leg {
  const names = new Map<string, string>();
  for (const { index } of leg.ranges) {
    const fresh = freshIndex(index, taken);
    taken.add(fresh);
    names.set(index, fresh);
  }
  const renamed = (index: string): string => names.get(index) ?? index;
  const replaced = substituteInLeg(leg, (name) => {
    if (!names.has(name)) return outer(name);
    return renamed(name) === name ? undefined : renamed(name);
  });
  return {
    ...replaced,
    ranges: replaced.ranges.map((range) => ({ ...range, index: renamed(range.index) })),
    covering: leg.covering?.map(renamed),
  };
}

/** The fields that a leg's assertions read, and their own indices. */
export function namesInAssertions({ channel, ranges }: Leg): string[] {
  const names = (channel.assert ?? []).flatMap((assertion) => [
    ...namesInText(assertion.carries ?? ''),
    ...indicesOf(assertion),
  ]);
  return names.filter((name) => !ranges.some(({ index }) => index === name));
}

export function channelOf({ channel, ranges, from, to }: Leg): Channel {
  const written = writeRanges(ranges);
  return patch(channel, {
    for: isSame(written, channel.for) ? channel.for : written,
    from: writeEnd(from),
    to: writeEnd(to),
  });
}

/**
 * One channel for a run of legs. It has the name and the indices of the one at `keeperAt`, and such other indices as
 * those do not settle. `subscriptsAt` gives what must agree where two legs meet, and `reserved` is no name for an index.
 */
export function joinLegs(
  run: readonly Leg[],
  keeperAt: number,
  reserved: Iterable<string>,
  subscriptsAt: (end: End) => readonly string[],
): Channel {
  const keeper = run[keeperAt];
  if (run.length === 1) return channelOf(keeper);
  const kept = new Set(keeper.ranges.map(({ index }) => index));
  const fields = run.flatMap(namesInAssertions);
  const hidden = fields.find((name) => kept.has(name));
  if (hidden) throw new EditError(`An assertion reads "${hidden}", which is an index of "${keeper.channel.name}".`);
  const taken = new Set([...reserved, ...kept, ...fields]);
  const legs = run.map((leg, k) => (k === keeperAt ? leg : withFreshIndices(leg, taken)));
  const open = new Map(legs.flatMap(({ ranges }) => ranges).map((range) => [range.index, range]));
  for (const index of kept) open.delete(index);

  const equations = legs.slice(1).flatMap((leg, k) => {
    const arriving = subscriptsAt(legs[k].to);
    const leaving = subscriptsAt(leg.from);
    if (arriving.length !== leaving.length) throw new EditError(`Mend the subscripts of "${leg.channel.name}" first.`);
    return arriving.map((subscript, n): [string, string] => [subscript.trim(), leaving[n].trim()]);
  });
  const values = solve(equations, open);
  const replace: Substitute = (name) => values.get(name);
  const settled = legs.map((leg) => substituteInLeg(leg, replace));

  const guards = settled.flatMap(({ ranges, covering = [] }) =>
    ranges.flatMap((range) => {
      const value = values.get(range.index);
      const isImplied = keeper.ranges.some((own) => own.index === value && sameBounds(own, range));
      return value === undefined || isImplied || covering.includes(range.index) ? [] : membership(value, range);
    }),
  );
  const agreements = equations
    .map((sides) => sides.map((side) => substituteInText(side, replace)))
    .filter(([left, right]) => !isSame(left, right))
    .map(([left, right]) => comparison(left, '==', right));
  const free = settled.flatMap(({ ranges }) => ranges).filter(({ index }) => open.has(index) && !values.has(index));
  const channel = patch(keeper.channel, {
    if: allOf([keeper.channel.if, ...guards, ...agreements, ...settled.map((leg) => leg.channel.if)]),
    via: undefined,
    assert: assertionsOf(settled.map((leg) => leg.channel)),
  });
  const ranges = [...keeper.ranges, ...free];
  return channelOf({ channel, ranges, from: settled[0].from, to: settled[settled.length - 1].to });
}

/** The values that the equations give to `open` indices, as formulas that read none of those. */
function solve(equations: readonly [string, string][], open: ReadonlyMap<string, Range>): Map<string, string> {
  const values = new Map<string, string>();
  const both = equations.flatMap(([left, right]) => [
    [left, right],
    [right, left],
  ]);
  let known = -1;
  while (values.size > known) {
    known = values.size;
    for (const [index, formula] of both) {
      if (!open.has(index) || values.has(index)) continue;
      const value = substituteInText(formula, (name) => values.get(name));
      if (!namesInText(value).some((name) => open.has(name))) values.set(index, value);
    }
  }
  return values;
}
