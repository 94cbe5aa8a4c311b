// What an expression gives on a whole set of packets.
import type { NameExpr } from '../../expr/ast';
import type { Range } from '../../expr/integers';
import type { Bdd } from './bdd';
import type { Vector } from './vectors';

/** Without a vector, only the range is known. */
export interface IntegerValue extends Range {
  readonly sort: 'integer';
  readonly vector?: Vector;
  /** The field that it may be a copy of, if that is too wide to compute with. */
  readonly wide?: NameExpr;
}

/** For each label, the packets for which the value may be that label. */
export interface LabelValue {
  readonly sort: 'label';
  readonly cases: ReadonlyMap<string, Bdd>;
}

export type Value = IntegerValue | LabelValue;

/** The packets for which a condition may be true and may be false. They overlap only where exactness was given up. */
export interface Split {
  readonly yes: Bdd;
  readonly no: Bdd;
}

export function exactly(vector: Vector): IntegerValue {
  return { sort: 'integer', lo: vector.lo, hi: vector.hi, vector };
}
