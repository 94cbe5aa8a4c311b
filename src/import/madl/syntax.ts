// A MaDL file as a tree. Each part knows where it stands, for messages.
import { InputError } from '../../model/errors';

export interface Position {
  readonly line: number;
  /** Shared by all positions of a file. The path is set for the files that the main one uses. */
  readonly file: { path?: string };
}

export type Operator = '&&' | '||' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '%';

/** Numbers, conditions, packets, channels and the bodies of functions. Which it is follows from its place. */
export type Expression = { readonly at: Position } & (
  | { readonly is: 'number'; readonly value: bigint }
  | { readonly is: 'name'; readonly name: string; readonly fields: readonly string[] }
  | { readonly is: 'element'; readonly name: string; readonly index: Expression }
  | { readonly is: 'call'; readonly name: string; readonly args: readonly Expression[]; readonly label?: string }
  | { readonly is: 'not'; readonly operand: Expression }
  | { readonly is: 'binary'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly is: 'if'; readonly condition: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly is: 'switch'; readonly subject: Expression; readonly cases: readonly (readonly [string, Expression])[] }
  | { readonly is: 'record'; readonly fields: readonly (readonly [readonly string[], Expression])[] }
  | { readonly is: 'variant'; readonly tag: string; readonly content?: Expression }
);
export type ExpressionOf<Is> = Extract<Expression, { is: Is }>;

export type TypeSyntax = { readonly at: Position } & (
  | { readonly is: 'named'; readonly name: string }
  | { readonly is: 'bits'; readonly high: Expression; readonly low: Expression }
  | { readonly is: 'struct' | 'union'; readonly members: readonly (readonly [string, TypeSyntax | undefined])[] }
);

export interface Parameter {
  readonly is: 'int' | 'function' | 'channel';
  readonly name: string;
  /** Of a bus. */
  readonly width?: Expression;
}

/** A name with its type, as in `pkt d`. */
export interface Typed {
  readonly name: string;
  readonly type: TypeSyntax;
}

export interface Transition {
  readonly at: Position;
  readonly read?: Typed & { readonly channel: Expression };
  readonly write?: { readonly value: Expression; readonly channel: Expression };
  readonly guards: readonly Expression[];
  readonly next: ExpressionOf<'call'>;
}

export interface ProcessState {
  readonly at: Position;
  readonly name: string;
  readonly parameters: readonly Typed[];
  readonly transitions: readonly Transition[];
}

export type Statement = { readonly at: Position } & (
  | { readonly is: 'type'; readonly name: string; readonly type: TypeSyntax }
  | { readonly is: 'param'; readonly name: string; readonly value: Expression }
  | { readonly is: 'channel'; readonly name: string; readonly width?: Expression }
  | { readonly is: 'connect'; readonly targets: readonly Expression[]; readonly call: Expression }
  | {
      readonly is: 'process';
      readonly name: string;
      readonly inputs: readonly Parameter[];
      readonly outputs: readonly Parameter[];
      /** Read when asked for, so that a fault in a process matters only where that is used. */
      states(): readonly ProcessState[];
    }
  | {
      readonly is: 'function';
      readonly name: string;
      readonly parameters: readonly (readonly [string, TypeSyntax])[];
      /** A predicate has none. */
      readonly result?: TypeSyntax;
      readonly body: Expression;
    }
  | {
      readonly is: 'macro';
      readonly name: string;
      readonly inputs: readonly Parameter[];
      readonly outputs: readonly Parameter[];
      readonly body: readonly Statement[];
    }
  | {
      readonly is: 'for';
      readonly name: string;
      readonly from: Expression;
      readonly below: Expression;
      readonly body: readonly Statement[];
    }
  | {
      readonly is: 'if';
      readonly condition: Expression;
      readonly yes: readonly Statement[];
      readonly no: readonly Statement[];
    }
);
export type StatementOf<Is> = Extract<Statement, { is: Is }>;

export interface Program {
  readonly statements: readonly Statement[];
  readonly file: Position['file'];
  /** The paths of the files whose macros it uses. */
  readonly uses: string[];
  /** Every word in it, so that invented names can avoid them. */
  readonly words: ReadonlySet<string>;
  /** The names of its parameters, and of its macros' integers. */
  readonly integers: ReadonlySet<string>;
  /** Its constants, and the members of its enums and unions. */
  readonly tags: ReadonlySet<string>;
  /** The members of its structs and unions, with which the names of fields begin. */
  readonly members: ReadonlySet<string>;
}

export function fault({ line, file }: Position, cause: string): InputError {
  return new InputError(`${file.path === undefined ? '' : `${file.path}: `}line ${line}: ${cause}`);
}
