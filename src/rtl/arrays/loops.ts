// Arrays as `generate` loops. Each copy is written by itself, with genvars for its indices. Copies whose lines come out
// the same then share them, so a loop is right whenever each of its copies is.
import { parseRanges, isArray, isConditional, withIndices, type IndexRange } from '../../elaborate/repeat';
import type { Expr } from '../../expr/ast';
import type { Params } from '../../expr/bind';
import { max, min, SIGNED_32, type Range } from '../../expr/integers';
import { parseExpression } from '../../expr/parse';
import { InputError } from '../../model/errors';
import { appendTo, getOrCreate, mustGet } from '../../model/maps';
import type { Repeatable } from '../../model/model';
import type { Home, Parameters } from '../modules/parameters';
import { isSameInVerilog, needsNoRounding, valueIn } from '../verilog/formulas';
import type { ModuleText } from '../verilog/moduleText';
import { isAmong } from '../verilog/parameterChecks';
import { indented, wrapped } from '../verilog/syntax';

/** One loop. Its bounds are printed only when they are needed, because that declares the constants in them. */
export interface Axis {
  /** The index as it was drawn. */
  readonly index: string;
  readonly genvar: string;
  /** Undefined where the drawing's own bounds cannot be used. */
  bounds?(): { readonly lo: string; readonly hi: string };
  /** The values of the bounds, if they do not read another index. */
  readonly range?: Range;
}

/** The loops and the condition of a drawn item. */
export interface Repetition {
  readonly axes: readonly Axis[];
  /** They select the item's copies, and no others, from all that the loops run through. Else `condition` is missing. */
  readonly conditions?: () => string[];
}

/** What one copy comes to, and its value on each axis. */
export interface WrittenCopy {
  readonly at: readonly bigint[];
  readonly lines: readonly string[];
}

/** The loops of one inside those of the other. */
function nested(outer: Repetition, inner: Repetition): Repetition {
  const first = outer.conditions;
  const second = inner.conditions;
  return { axes: [...outer.axes, ...inner.axes], conditions: first && second && (() => [...first(), ...second()]) };
}

export function extentOf(places: readonly (readonly bigint[])[], axis: number): Range {
  const values = places.map((at) => at[axis]);
  return { lo: values.reduce(min), hi: values.reduce(max) };
}

export class Loops {
  private readonly labels = new Map<string, string>();
  private readonly genvars = new Set<string>();
  private readonly known = new Map<Repeatable, Repetition>();

  constructor(
    private readonly text: ModuleText,
    private readonly parameters: Parameters,
  ) {}

  /** Of a node or a channel. */
  of(item: Repeatable): Repetition {
    return getOrCreate(this.known, item, () => this.repetitionOf(item, 'module', []));
  }

  /** Of a bundle's member in each copy of a channel. */
  ofMember(member: Repeatable, outer: Repetition): Repetition {
    return nested(outer, this.repetitionOf(member, 'bundle', outer.axes));
  }

  /** Of a node's ports in each of its copies. Their bounds are another module's, so they are written as numbers. */
  ofNumbers(indices: readonly string[], outer: Repetition): Repetition {
    const axes = [...outer.axes];
    for (const index of indices) axes.push({ index, genvar: this.genvarInside(axes, index) });
    return { axes };
  }

  /**
   * Writes the loops, and gives the hierarchical name of each copy's block. `isWhole` says that `copies` are all that
   * the repetition has.
   */
  write(name: string, repetition: Repetition, copies: readonly WrittenCopy[], isWhole = true): string[] {
    const { axes } = repetition;
    const places = copies.map(({ at }) => at);
    const groups = new Map<string, number[]>();
    copies.forEach(({ lines }, k) => appendTo(groups, lines.join('\n'), k));
    const written = isWhole && groups.size === 1 ? repetition.conditions?.() : undefined;
    const bounds = axes.map((axis, k) => axis.bounds?.() ?? numericBounds(places, k));
    const ranges = axes.map((axis, k) => (axis.bounds ? axis.range : extentOf(places, k)));

    const label = this.text.names.claim(`g_${name}`);
    const loopLabels = axes.map(({ genvar }, k) => (k === 0 ? label : this.label(`g_${genvar}`)));
    const scopes = places.map((at) => loopLabels.map((loop, k) => `${loop}[${at[k]}]`));
    let lines = [...groups.values()].flatMap((members, group) => {
      const body = copies[members[0]].lines;
      const rows = members.map((k) => places[k]);
      const conditions = written ?? selecting(axes, ranges, rows);
      if (conditions.length === 0) return body;
      const branch = axes.length === 0 ? label : this.label(groups.size > 1 ? `g_case${group}` : 'g_if');
      for (const k of members) scopes[k].push(branch);
      const condition = conditions.length > 1 ? conditions.map((one) => `(${one})`).join(' && ') : conditions[0];
      return [...wrapped(`if (${condition}) begin : ${branch}`), ...indented(body), 'end'];
    });
    for (let k = axes.length - 1; k >= 0; k--) {
      this.genvars.add(axes[k].genvar);
      const head = loopHead(axes[k].genvar, bounds[k]);
      lines = [`${head} begin : ${loopLabels[k]}`, ...indented(lines), 'end'];
    }
    this.text.write(lines);
    return scopes.map((parts) => parts.join('.'));
  }

  /** Not in each loop's head: Icarus 11 would take such a genvar for a new wire, where a port's expression names it. */
  declareGenvars(): void {
    if (this.genvars.size > 0) this.text.constants.push(`genvar ${[...this.genvars].sort().join(', ')};`);
  }

  /** Blocks in different loops may share a label. */
  private label(wanted: string): string {
    return getOrCreate(this.labels, wanted, () => this.text.names.claim(wanted));
  }

  private genvarInside(outer: readonly Axis[], index: string): string {
    return this.parameters.genvar(index, outer.filter((axis) => axis.index === index).length);
  }

  private repetitionOf(item: Repeatable, home: Home, outer: readonly Axis[]): Repetition {
    const { parameters } = this;
    const ranges = isArray(item) ? parseRanges(item.for ?? '') : [];
    const condition = isConditional(item) ? parseExpression(item.if ?? '') : undefined;
    const levels = levelsOf(ranges, parameters.scopeAt(home));
    const genvars = new Map(ranges.map(({ index }) => [index, this.genvarInside(outer, index)]));
    const isUsable = (formula: Expr, level: number): boolean =>
      levels[level].every((scope) => isSameInVerilog(formula, scope));
    const print = (formula: Expr, level: number): string =>
      parameters.printIn(home, genvars, formula, (division) =>
        levels[level].every((scope) => needsNoRounding(division, scope)),
      );

    const hasBounds = ranges.every(({ lo, hi }, level) => isUsable(lo, level) && isUsable(hi, level));
    const axes = ranges.map(({ index, lo, hi }, level): Axis => {
      const [first, last] = [lo, hi].map((bound) => valueIn(bound, parameters.scopeAt(home)));
      const range = typeof first === 'bigint' && typeof last === 'bigint' ? { lo: first, hi: last } : undefined;
      const bounds = hasBounds ? () => ({ lo: print(lo, level), hi: print(hi, level) }) : undefined;
      return { index, genvar: mustGet(genvars, index), range, bounds };
    });
    if (!hasBounds || (condition && !isUsable(condition, ranges.length))) return { axes };
    return { axes, conditions: () => (condition ? [print(condition, ranges.length)] : []) };
  }
}

/** For each depth from 0: the scope in every round of the loops down to there. */
function levelsOf(ranges: readonly IndexRange[], outermost: Params): Params[][] {
  const levels = [[outermost]];
  for (const { index, lo, hi } of ranges) {
    const rounds: Params[] = [];
    for (const scope of levels[levels.length - 1]) {
      const last = valueIn(hi, scope) as bigint;
      for (let value = valueIn(lo, scope) as bigint; value <= last; value++) {
        if (value <= SIGNED_32.lo || value >= SIGNED_32.hi)
          throw new InputError(`The index "${index}" reaches ${value}, but in RTL an index has only 32 bits.`);
        rounds.push(withIndices(scope, new Map([[index, value]])));
      }
    }
    levels.push(rounds);
  }
  return levels;
}

function numericBounds(places: readonly (readonly bigint[])[], axis: number): { lo: string; hi: string } {
  const { lo, hi } = extentOf(places, axis);
  return { lo: String(lo), hi: String(hi) };
}

/** The condition that picks just these rounds of the loops, by their numbers. It leaves out an index that may be anything. */
function selecting(
  axes: readonly Axis[],
  ranges: readonly (Range | undefined)[],
  rows: readonly (readonly bigint[])[],
): string[] {
  const isAnything = (range: Range | undefined, axis: number): boolean => {
    const others = new Set(rows.map((row) => row.toSpliced(axis, 1).join()));
    return range !== undefined && BigInt(others.size) * (range.hi - range.lo + 1n) === BigInt(rows.length);
  };
  const named = [...axes.keys()].filter((axis) => !isAnything(ranges[axis], axis));
  if (named.length === 0) return [];
  const genvars = named.map((axis) => axes[axis].genvar);
  const values = rows.map((row) => named.map((axis) => row[axis]));
  return [isAmong(genvars, values)];
}

function loopHead(genvar: string, { lo, hi }: { lo: string; hi: string }): string {
  const count = /^(\w+) - 1$/.exec(hi)?.[1];
  const last = /^[\w +*-]+$/.test(hi) ? hi : `(${hi})`;
  return `for (${genvar} = ${lo}; ${count ? `${genvar} < ${count}` : `${genvar} <= ${last}`}; ${genvar}++)`;
}
