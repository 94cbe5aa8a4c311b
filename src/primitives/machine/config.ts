// What a machine's properties mean once they are read.
import type { BoundCondition, BoundRewrite } from '../../expr/bind';
import { boundType, type BoundType } from '../../packets/declared';
import type { FieldType } from '../../packets/type';
import type { Located } from '../properties';

/** The name by which expressions read the current state. */
export const STATE = 'state';

export interface Variable {
  readonly name: string;
  /** Its labels are in their drawn order, and a label's code is its place there. */
  readonly type: FieldType;
  /** An integer, or a label's code. */
  readonly init: bigint;
}

export interface Send {
  readonly output: number;
  readonly rewrite: Located<BoundRewrite>;
}

/**
 * States and ports go by their places in the machine's lists. In a rule's expressions, a name's `input` is a place in
 * `reads`, or else `ownInput`.
 */
export interface Rule {
  readonly name: string;
  readonly states: readonly number[];
  readonly takes: readonly number[];
  readonly peeks: readonly number[];
  /** Those that it takes, and then those that it peeks at. The first one has the rule's packet. */
  readonly reads: readonly number[];
  readonly when?: Located<BoundCondition>;
  readonly sends: readonly Send[];
  /** Its fields are variables. */
  readonly set: Located<BoundRewrite>;
  readonly goto?: number;
}

/** The names that rules refer to. */
export interface Declarations {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly states: readonly string[];
  readonly vars: readonly Variable[];
}

export interface MachineConfig extends Declarations {
  readonly sending: 'queued' | 'ready' | 'steady' | 'restless';
  readonly slots: number;
  readonly policy: 'fair' | 'priority';
  readonly rules: readonly Rule[];
}

/** Expressions read the state and the variables as the fields of one more packet. Place 0 is a token if a rule reads no input. */
export function ownInput({ reads }: Pick<Rule, 'reads'>): number {
  return Math.max(1, reads.length);
}

/** The type of that packet. */
export function ownType({ vars }: Pick<Declarations, 'vars'>, states: readonly string[]): BoundType {
  const state: FieldType = { name: STATE, optional: false, sort: 'label', labels: states };
  return boundType('', [state, ...vars.map(({ type }) => type)]);
}

/** Each of a rule's conditions and rewrites. */
export function formulasOfRule({ when, sends, set }: Rule): Located<BoundCondition | BoundRewrite>[] {
  return [...(when ? [when] : []), ...sends.map(({ rewrite }) => rewrite), set];
}
