// `for` and `if`: which copies an item has.
import { ExprError, type Expr, type Span } from '../expr/ast';
import type { Params } from '../expr/bind';
import { parseExpressions } from '../expr/parse';
import type { Repeatable } from '../model/model';
import { grouped } from '../model/names';
import { within } from '../primitives/properties';
import { conditionFormula, countFormula, type CountFormula } from './formulas';
import { MAX_COMBINATIONS, MAX_FLAT_NODES, TooLarge } from './limits';

/** One `i in [lo..hi]` of a `for`. */
export interface IndexRange {
  readonly index: string;
  readonly lo: Expr;
  readonly hi: Expr;
  /** Where the index is named. */
  readonly span: Span;
}

/** One combination of an item's indices. An item without `for` has one copy, with none. */
export interface Copy {
  /** In the order of the `for`. */
  readonly indices: Params;
  /** What follows the item's name in the copy's, as in `[2][0]`. */
  readonly suffix: string;
}

const ONLY_COPY: Copy = { indices: new Map(), suffix: '' };

export function isArray(item: Repeatable): boolean {
  return (item.for ?? '').trim() !== '';
}

export function isConditional(item: Repeatable): boolean {
  return (item.if ?? '').trim() !== '';
}

/** Throws an `ExprError`. */
export function parseRanges(text: string): IndexRange[] {
  return parseExpressions(text).map((expr) => {
    if (expr.op !== 'between' || expr.arg.op !== 'name' || expr.arg.input !== undefined)
      throw new ExprError('Each part of "for" names an index and its range, as in i in [0..N-1].', expr);
    return { index: expr.arg.name, lo: expr.lo, hi: expr.hi, span: expr.arg };
  });
}

/** In a copy's own properties, its indices act as parameters. */
export function withIndices(scope: Params, indices: Params): Params {
  return indices.size === 0 ? scope : new Map([...scope, ...indices]);
}

export function suffixOf(values: Iterable<bigint>): string {
  return Array.from(values, (value) => `[${value}]`).join('');
}

/** In order, with the last index changing fastest. Throws a `PropertyError`, or `TooLarge` before it makes too many. */
export function copiesOf(item: Repeatable, scope: Params): Copy[] {
  const keeps = isConditional(item) ? within({ property: 'if' }, () => conditionFormula(item.if ?? '')) : undefined;
  const isKept = (values: Params): boolean => !keeps || within({ property: 'if' }, () => keeps(values));
  if (!isArray(item)) return isKept(scope) ? [ONLY_COPY] : [];

  return within({ property: 'for' }, () => {
    const loops = loopsOf(parseRanges(item.for ?? ''), scope);
    refuseTooMany(loops, scope, keeps ? MAX_COMBINATIONS : MAX_FLAT_NODES);
    const copies: Copy[] = [];
    const values = new Map(scope);
    forEachCombination(loops, values, () => {
      if (!isKept(values)) return;
      if (copies.length === MAX_FLAT_NODES) throw tooManyCopies(MAX_FLAT_NODES);
      const indices = new Map(loops.map(({ index }) => [index, values.get(index) as bigint]));
      copies.push({ indices, suffix: suffixOf(indices.values()) });
    });
    return copies;
  });
}

interface Loop {
  readonly index: string;
  readonly lo: CountFormula;
  readonly hi: CountFormula;
}

function loopsOf(ranges: readonly IndexRange[], scope: Params): Loop[] {
  const earlier = new Set<string>();
  return ranges.map(({ index, lo, hi, span }) => {
    if (scope.has(index))
      throw new ExprError(`"${index}" is a constant or a parameter, so an index cannot have that name.`, span);
    if (earlier.has(index)) throw new ExprError(`Two indices are named "${index}".`, span);
    earlier.add(index);
    return { index, lo: countFormula(lo), hi: countFormula(hi) };
  });
}

/** Sets each combination in `values`, and calls `visit`. `onRange` hears of each range before it is walked. */
function forEachCombination(
  loops: readonly Loop[],
  values: Map<string, bigint>,
  visit: () => void,
  onRange?: (length: bigint) => void,
): void {
  if (loops.length === 0) return visit();
  const [{ index, lo, hi }, ...inner] = loops;
  const first = lo(values);
  const last = hi(values);
  onRange?.(last - first + 1n);
  for (let value = first; value <= last; value++) {
    values.set(index, value);
    forEachCombination(inner, values, visit, onRange);
  }
  values.delete(index);
}

/** The last range is only measured, so that even a billion copies are refused at once. */
function refuseTooMany(loops: readonly Loop[], scope: Params, limit: number): void {
  const values = new Map(scope);
  const { lo, hi } = loops[loops.length - 1];
  let combinations = 0n;
  let outerSteps = 0n;
  const countLast = (): void => {
    const length = hi(values) - lo(values) + 1n;
    if (length > 0n) combinations += length;
    if (combinations > limit) throw tooManyCopies(limit);
  };
  const countOuter = (length: bigint): void => {
    if (length > 0n) outerSteps += length;
    if (outerSteps > MAX_COMBINATIONS) throw tooManyCopies(limit);
  };
  forEachCombination(loops.slice(0, -1), values, countLast, countOuter);
}

function tooManyCopies(limit: number): TooLarge {
  return new TooLarge(`This array has more than ${grouped(limit)} combinations of indices, which is the limit.`);
}
