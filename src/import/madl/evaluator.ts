// Works out MaDL's types and expressions. Calls of functions and predicates are written out in place.
import { grouped, plural } from '../../model/names';
import { number, type Comparison, type Tree } from '../expressions/tree';
import { Scope, type Closure } from './scope';
import { fault, type Expression, type ExpressionOf, type Position, type StatementOf, type TypeSyntax } from './syntax';
import { among, calculate, calculated, compared, connected, negated, truth, type Sign } from './trees';
import { NOTHING, type FieldNames, type Type } from './types';
import { either, Packets, type Constant, type Value } from './values';

const MAX_STEPS = 5_000_000;
const MAX_CALL_DEPTH = 100;
const MAX_WIDTH = 64;
const MAX_MAGNITUDE = 2n ** 512n;
const NO_PARAMETERS: ReadonlySet<object> = new Set();

type Scalar = Extract<Value, { tree: Tree }>;

export function integer(value: bigint): Scalar {
  return { is: 'integer', tree: number(value), constant: { value, parameters: NO_PARAMETERS } };
}

function combined(value: bigint | boolean, a: Constant, b: Constant): Constant {
  const [more, fewer] = a.parameters.size > b.parameters.size ? [a, b] : [b, a];
  const parameters = fewer.parameters.size === 0 ? more.parameters : new Set([...more.parameters, ...fewer.parameters]);
  return { value: BigInt(value), parameters };
}

export class Evaluator {
  readonly packets: Packets;
  private steps = 0;
  private depth = 0;

  /** `fixed` gathers the parameters that shape the network or a type, and so cannot stay parameters. */
  constructor(
    fields: FieldNames,
    readonly fixed: Set<object>,
    /** The members of all enums and unions, which need no `const` to be named. */
    readonly tags: ReadonlySet<string>,
  ) {
    this.packets = new Packets(fields, (at) => this.spend(at));
  }

  spend(at: Position, steps = 1): void {
    if ((this.steps += steps) > MAX_STEPS)
      throw fault(
        at,
        `Unrolling the loops, macros and functions takes more than the limit of ${grouped(MAX_STEPS)} steps.`,
      );
  }

  deeper<T>(at: Position, name: string, work: () => T): T {
    if (++this.depth > MAX_CALL_DEPTH)
      throw fault(at, `"${name}" contains itself, or calls are nested deeper than the limit of ${MAX_CALL_DEPTH}.`);
    const result = work();
    this.depth--;
    return result;
  }

  type(syntax: TypeSyntax, scope: Scope, name?: string): Type {
    const { at } = syntax;
    if (syntax.is === 'named') return this.deeper(at, syntax.name, () => scope.get('type', syntax.name, at));
    if (syntax.is === 'bits') {
      const width = Math.abs(this.fix(syntax.high, scope) - this.fix(syntax.low, scope)) + 1;
      if (!(width <= MAX_WIDTH))
        throw fault(at, `This field has ${grouped(width)} bits, and Garland's fields hold 32.`);
      return { is: 'bits', width };
    }
    const members = new Map<string, Type>();
    for (const [member, type] of syntax.members) {
      this.spend(at);
      if (members.has(member)) throw fault(at, `"${member}" is listed twice.`);
      members.set(member, type ? this.type(type, scope) : NOTHING);
    }
    return syntax.is === 'struct' ? { is: 'struct', name, members } : { is: 'union', members };
  }

  /** The value of an integer, or of a condition as 0 or 1, which must be known now. */
  fix(expression: Expression, scope: Scope, sort: Scalar['is'] = 'integer'): number {
    const { value, parameters } = this.constant(expression, scope, sort).constant;
    for (const parameter of parameters) this.fixed.add(parameter);
    return Number(value);
  }

  constant(expression: Expression, scope: Scope, sort: Scalar['is'] = 'integer'): Scalar & { constant: Constant } {
    const { constant, ...value } = this.scalar(expression, scope, sort);
    if (!constant) throw fault(expression.at, 'This must be constant.');
    return { ...value, constant };
  }

  scalar(expression: Expression, scope: Scope, sort: Scalar['is']): Scalar {
    const value = this.value(expression, scope);
    if (value.is !== sort) throw fault(expression.at, `Expected ${sort === 'integer' ? 'an integer' : 'a condition'}.`);
    return value;
  }

  call({ declaration, scope }: Closure<StatementOf<'function'>>, args: readonly Value[], at: Position): Value {
    const { name, parameters, result, body } = declaration;
    if (args.length !== parameters.length)
      throw fault(at, `"${name}" takes ${plural(parameters.length, 'argument')}, but gets ${args.length}.`);
    const inner = new Scope(scope);
    parameters.forEach(([parameter], k) => inner.set('value', parameter, args[k]));
    return this.deeper(at, name, () => {
      if (!result) return this.scalar(body, inner, 'condition');
      return this.packets.stored(this.type(result, scope), this.value(body, inner), body.at);
    });
  }

  value(expression: Expression, scope: Scope): Value {
    const { at } = expression;
    this.spend(at);
    switch (expression.is) {
      case 'number':
        return integer(expression.value);
      case 'name':
        return expression.fields.reduce(
          (value, name) => {
            const part = this.packets.partOf(value, name, at);
            if (!part) throw fault(at, `There is no field "${name}" in "${expression.name}".`);
            return part;
          },
          this.named(expression.name, scope, at),
        );
      case 'element':
        throw fault(at, `Expected a value, but "${expression.name}[…]" is a channel.`);
      case 'call': {
        const args = expression.args.map((arg) => this.value(arg, scope));
        return this.call(scope.get('function', expression.name, at), args, at);
      }
      case 'not': {
        const { tree, constant } = this.scalar(expression.operand, scope, 'condition');
        return {
          is: 'condition',
          tree: negated(tree),
          constant: constant && { ...constant, value: 1n - constant.value },
        };
      }
      case 'binary':
        return this.binary(expression, scope);
      case 'if': {
        const { tree } = this.scalar(expression.condition, scope, 'condition');
        if (tree.is === 'truth') return this.value(tree.value ? expression.yes : expression.no, scope);
        return either(tree, this.value(expression.yes, scope), this.value(expression.no, scope));
      }
      case 'switch': {
        const tag = this.packets.tagOf(this.value(expression.subject, scope), at);
        const cases = expression.cases.filter(([name]) => tag.is !== 'label' || tag.name === name);
        if (cases.length === 0) throw fault(at, 'No case of this switch applies.');
        const values = cases.map(([, body]) => this.value(body, scope));
        return values.reduceRight((rest, value, k) => either(among(tag, [cases[k][0]]), value, rest));
      }
      case 'record':
        return this.record(
          expression.fields.map(([path, body]) => [path, this.value(body, scope)]),
          at,
        );
      case 'variant': {
        const { tag, content } = expression;
        const value = content && this.value(content, scope);
        // A struct is tagged with its own name.
        if (value && scope.find('type', tag)?.is === 'struct' && !this.tags.has(tag)) return value;
        return { is: 'built', tag, parts: new Map(value && [[tag, value]]) };
      }
    }
  }

  private named(name: string, scope: Scope, at: Position): Value {
    if (name === 'true' || name === 'false')
      return { is: 'condition', tree: truth(name === 'true'), constant: integer(BigInt(name === 'true')).constant };
    if (!scope.has('value', name) && this.tags.has(name)) return { is: 'built', tag: name, parts: new Map() };
    return this.deeper(at, name, () => scope.get('value', name, at, this.tags));
  }

  private record(fields: readonly (readonly [readonly string[], Value])[], at: Position): Value {
    const groups = new Map<string, [readonly string[], Value][]>();
    for (const [[name, ...rest], value] of fields) {
      const group = groups.get(name) ?? [];
      group.push([rest, value]);
      groups.set(name, group);
    }
    const parts = Array.from(groups, ([name, group]) => {
      if (group.every(([rest]) => rest.length > 0)) return [name, this.record(group, at)] as const;
      if (group.length > 1) throw fault(at, `"${name}" is assigned twice.`);
      return [name, group[0][1]] as const;
    });
    return { is: 'built', parts: new Map(parts) };
  }

  private binary({ operator, at, ...sides }: ExpressionOf<'binary'>, scope: Scope): Value {
    const isLogic = operator === '&&' || operator === '||';
    const left = this.value(sides.left, scope);
    const right = this.value(sides.right, scope);
    if (!('tree' in left || 'tree' in right) && (operator === '==' || operator === '!=')) {
      const tree = this.packets.equal(left, right, at);
      return { is: 'condition', tree: operator === '==' ? tree : negated(tree) };
    }
    const sort = isLogic ? 'condition' : 'integer';
    if (left.is !== sort || right.is !== sort) throw fault(at, `Both sides of ${operator} must be ${sort}s.`);
    const a = left.constant;
    const b = right.constant;
    if (isLogic) {
      const constant = a && b && combined(operator === '&&' ? a.value & b.value : a.value | b.value, a, b);
      return { is: 'condition', tree: connected(operator, left.tree, right.tree), constant };
    }
    if (!'+-*%'.includes(operator)) {
      const known = a && b && compared(operator as Comparison, number(a.value), number(b.value));
      const constant = a && b && known?.is === 'truth' ? combined(known.value, a, b) : undefined;
      return { is: 'condition', tree: compared(operator as Comparison, left.tree, right.tree), constant };
    }
    const divisor = b?.value ?? (right.tree.is === 'number' ? right.tree.value : undefined);
    if (operator === '%' && divisor === 0n) throw fault(at, 'The divisor is 0.');
    const tree = calculated(operator as Sign, left.tree, right.tree);
    const constant = a && b && combined(calculate(operator as Sign, a.value, b.value), a, b);
    const size = constant?.value ?? (tree.is === 'number' ? tree.value : 0n);
    if (size > MAX_MAGNITUDE || size < -MAX_MAGNITUDE)
      throw fault(at, 'This number is larger than the limit of 512 bits.');
    return { is: 'integer', tree, constant };
  }
}
