// Unrolls a MaDL network into modules. A macro becomes one module for each different body that its calls give it.
import type { Count } from '../../model/model';
import { plural } from '../../model/names';
import { isKeyword } from '../expressions/printer';
import type { Tree } from '../expressions/tree';
import type { Linked } from '../format';
import { entryOf } from '../maps';
import { settleChoices } from './choices';
import { Draft, type Wire } from './draft';
import { Evaluator, integer } from './evaluator';
import { Modules, statementsOf } from './modules';
import type { Note } from './notes';
import type { Body } from './parts';
import { PRIMITIVES } from './primitives';
import { buildProcess } from './process';
import { Scope, type Closure } from './scope';
import type { Site } from './site';
import {
  fault,
  type Expression,
  type ExpressionOf,
  type Parameter,
  type Position,
  type Program,
  type Statement,
  type StatementOf,
} from './syntax';
import { field } from './trees';
import { FieldNames } from './types';
import type { Constant, Value } from './values';

/** The work of an import is limited in steps. A node or a channel costs several, as it takes more than an addition does. */
const STEPS_PER_PART = 4;

/** What one pass learns for the next. */
export interface Findings {
  readonly fixed: Set<object>;
  readonly made: Set<string>;
}

/** A block that is being unrolled. */
interface Block {
  readonly scope: Scope;
  readonly draft: Draft;
  /** The indices of the loops around it, as in `_0_3`. */
  readonly suffix: string;
  /** The values of the parameters that stay parameters, by their names in the model. */
  readonly parameters: Map<string, number>;
}

/** What a call passes to a macro. */
interface Arguments {
  /** The expression for each integer that stays a parameter of the module. */
  readonly given: ReadonlyMap<string, Tree>;
  /** The module's input ports, and in the same order the caller's wires into them. */
  readonly inputs: readonly string[];
  readonly feeding: readonly Wire[];
}

export class Elaboration {
  readonly notes = new Set<Note>();
  readonly modules: Modules;
  readonly fields: FieldNames;
  private readonly evaluator: Evaluator;
  private readonly words: ReadonlySet<string>;
  private readonly members: ReadonlySet<string>;
  /** For each scope, the parameters that the macros declared in it can see. */
  private readonly parametersInScope = new WeakMap<Scope, Map<string, number>>();

  constructor(
    private readonly files: readonly Linked<Program>[],
    private readonly findings: Findings,
  ) {
    const all = (key: 'words' | 'integers' | 'tags' | 'members'): Set<string> =>
      new Set(files.flatMap(({ content }) => [...content[key]]));
    this.modules = new Modules(files[0].path);
    this.words = all('words');
    this.members = all('members');
    this.fields = new FieldNames(all('integers'), this.words);
    this.evaluator = new Evaluator(this.fields, findings.fixed, all('tags'));
  }

  top(): void {
    const block = this.block(new Scope(), new Map());
    this.run(statementsOf(this.files), block, true);
    this.modules.addTop(this.bodyOf(block));
  }

  private block(scope: Scope, parameters: Map<string, number>): Block {
    return {
      scope,
      parameters,
      suffix: '',
      draft: new Draft(this.words, (at, steps) => this.evaluator.spend(at, steps)),
    };
  }

  private bodyOf({ draft, parameters }: Block): Body {
    const channels = draft.channels();
    const nodes = settleChoices(draft, channels, this.notes, (...args) => this.modules.add(...args));
    const params = [...parameters].filter(([name]) => draft.mentions.has(name));
    return { ...(params.length > 0 && { params: Object.fromEntries(params) }), nodes, channels };
  }

  private run(statements: readonly Statement[], block: Block, isTop = false): void {
    const { evaluator } = this;
    this.parametersInScope.set(block.scope, block.parameters);
    const applying = this.declare(statements, block, isTop);
    // A macro starts from the parameters that are known when it is called.
    for (const each of applying) if (each.is === 'param') block.scope.find('value', each.name);
    for (const statement of applying) {
      if (statement.is === 'connect') this.connect(statement, block);
      if (statement.is !== 'for') continue;
      const from = evaluator.fix(statement.from, block.scope);
      const below = evaluator.fix(statement.below, block.scope);
      evaluator.spend(statement.at, Math.max(0, below - from) || 0);
      for (let turn = 0; turn < below - from; turn++) {
        const scope = new Scope(block.scope).set('value', statement.name, integer(BigInt(from + turn)));
        this.run(statement.body, { ...block, scope, suffix: `${block.suffix}_${from + turn}` });
      }
    }
  }

  /** Gives the statements that apply. The chosen branch of an `if` is a part of the block around it. */
  private declare(statements: readonly Statement[], block: Block, isTop: boolean): Statement[] {
    const { scope } = block;
    for (const statement of statements) {
      const { at } = statement;
      this.evaluator.spend(at);
      if (statement.is === 'type')
        scope.declare('type', statement.name, at, () => this.evaluator.type(statement.type, scope, statement.name));
      if (statement.is === 'function')
        scope.declare('function', statement.name, at, () => ({ declaration: statement, scope }));
      if (statement.is === 'macro' || statement.is === 'process')
        scope.declare('macro', statement.name, at, () => ({ declaration: statement, scope }));
      if (statement.is === 'channel')
        scope.declare('channel', statement.name, at, () => this.newWires(statement, at, block));
      if (statement.is !== 'param') continue;
      scope.declare('value', statement.name, at, () => {
        const value = this.evaluator.constant(statement.value, scope);
        // A parameter that is computed from others stays an expression over them.
        return isTop && value.constant.parameters.size === 0
          ? this.parameter(statement, value.constant, block.parameters)
          : value;
      });
    }
    return statements.flatMap((statement) => {
      if (statement.is !== 'if') return [statement];
      const holds = this.evaluator.fix(statement.condition, scope, 'condition');
      return this.declare(holds ? statement.yes : statement.no, block, isTop);
    });
  }

  /** An integer stays a parameter of the module unless the network's shape or a type depends on it. */
  private parameter(
    declaration: { name: string },
    { value, parameters }: Constant,
    known: Map<string, number>,
  ): Value & { tree: Tree } {
    const constant = { value, parameters: new Set([...parameters, declaration]) };
    if (this.findings.fixed.has(declaration) || !Number.isSafeInteger(Number(value)))
      return { ...integer(value), constant };
    const isTaken = (name: string): boolean =>
      isKeyword(name) || known.has(name) || (name !== declaration.name && this.words.has(name));
    let name = declaration.name;
    while (isTaken(name)) name += '_p';
    known.set(name, Number(value));
    return { is: 'integer', tree: field(name), constant };
  }

  private newWires(
    { name, width }: Pick<Parameter, 'name' | 'width'>,
    at: Position,
    { scope, draft, suffix }: Block,
  ): Wire[] {
    if (!width) return [{ draft, name: name + suffix }];
    const length = this.evaluator.fix(width, scope);
    if (length < 0) throw fault(at, `The bus "${name}" has a negative width.`);
    this.evaluator.spend(at, STEPS_PER_PART * length);
    return Array.from({ length }, (_, k) => ({ draft, name: `${name}${suffix}_${k}` }));
  }

  private connect({ targets, call, at }: StatementOf<'connect'>, block: Block): void {
    if (targets.some(({ is }) => is === 'call')) throw fault(at, 'The left side must list channels.');
    const wires = targets.flatMap((target) => this.wires(target, block));
    const outputs = this.wires(call, block, wires.length || undefined);
    // Outputs that nothing takes stay open, and checking the model shows them.
    if (targets.length > 0 && outputs.length !== wires.length)
      throw fault(
        at,
        `The left side has ${plural(wires.length, 'channel')}, but the right side gives ${outputs.length}.`,
      );
    wires.forEach((wire, k) => {
      if (wire.driver !== undefined) throw fault(at, `The channel "${wire.name}" is driven twice.`);
      if (wire.draft !== block.draft) throw fault(at, `The channel "${wire.name}" lies outside this macro.`);
      wire.driver = outputs[k];
    });
  }

  private wires(expression: Expression, block: Block, wanted?: number): readonly Wire[] {
    const { at } = expression;
    if (expression.is === 'call') return this.call(expression, block, wanted);
    if (expression.is !== 'element' && (expression.is !== 'name' || expression.fields.length > 0))
      throw fault(at, 'Expected a channel.');
    const wires = block.scope.get('channel', expression.name, at);
    this.evaluator.spend(at, expression.is === 'name' ? wires.length : 1);
    if (expression.is === 'name') return wires;
    const index = this.evaluator.fix(expression.index, block.scope);
    if (!wires[index])
      throw fault(
        at,
        `The bus "${expression.name}" has ${plural(wires.length, 'channel')}, so none has the index ${index}.`,
      );
    return [wires[index]];
  }

  private call(written: ExpressionOf<'call'>, block: Block, wanted?: number): readonly Wire[] {
    const { scope, suffix } = block;
    const { name, at, label } = written;
    const call = { ...written, label: label && label + suffix };
    this.evaluator.spend(at, STEPS_PER_PART);
    const primitive = scope.has('macro', name) ? undefined : PRIMITIVES.get(name);
    if (primitive) return primitive(this.site(call, block, wanted));
    return this.instance(scope.get('macro', name, at, PRIMITIVES.keys()), call, block);
  }

  private site(call: ExpressionOf<'call'>, block: Block, wanted?: number): Site {
    return {
      call,
      wanted,
      scope: block.scope,
      draft: block.draft,
      evaluator: this.evaluator,
      notes: this.notes,
      made: this.findings.made,
      wires: (argument) => this.wires(argument, block),
      module: (...args) => this.modules.add(...args),
    };
  }

  private instance(
    { declaration, scope: home }: Closure<StatementOf<'macro' | 'process'>>,
    call: ExpressionOf<'call'>,
    outer: Block,
  ): Wire[] {
    const { name, at } = call;
    const around = entryOf(this.parametersInScope, home);
    this.evaluator.spend(at, around.size + declaration.inputs.length);
    const inner = this.block(new Scope(home), new Map(around));
    const { given, inputs, feeding } = this.bindArguments(declaration, call, outer, inner);
    const outputWires = declaration.outputs.flatMap((parameter) => this.portWires(parameter, declaration, at, inner));
    const outputs = outputWires.map((wire) => {
      const port = inner.draft.add('output', wire.name);
      inner.draft.read(wire, `${port}.i`, at);
      return port;
    });
    if (declaration.is === 'macro') this.evaluator.deeper(at, name, () => this.run(declaration.body, inner));
    else buildProcess(declaration, this.site(call, inner), { words: this.words, members: this.members });
    const body = this.bodyOf(inner);
    const args = Object.keys(body.params ?? {}).map((key): [string, Count] => [
      key,
      outer.draft.count(given.get(key) ?? field(key), at),
    ]);
    const properties = {
      module: this.modules.add(name, body),
      ...(args.length > 0 && { args: Object.fromEntries(args) }),
    };
    const node = outer.draft.add('instance', call.label, properties, /\d$/.test(name) ? `${name}_` : name);
    feeding.forEach((wire, k) => outer.draft.read(wire, `${node}.${inputs[k]}`, at));
    return outputs.map((port) => outer.draft.output(`${node}.${port}`));
  }

  /** Declares a macro's channel parameter in its body. `at` is the place of the call. */
  private portWires(parameter: Parameter, macro: StatementOf<'macro' | 'process'>, at: Position, inner: Block): Wire[] {
    const wires = this.newWires(parameter, at, inner);
    inner.scope.declare('channel', parameter.name, macro.at, () => wires);
    return wires;
  }

  private bindArguments(
    declaration: StatementOf<'macro' | 'process'>,
    call: ExpressionOf<'call'>,
    outer: Block,
    inner: Block,
  ): Arguments {
    const { name, at } = call;
    const pending = call.args.toReversed();
    const mismatch = (): Error => fault(at, `The arguments do not fit the parameters of "${name}".`);
    const given = new Map<string, Tree>();
    const inputs: string[] = [];
    const feeding: Wire[] = [];
    for (const parameter of declaration.inputs) {
      if (parameter.is === 'channel') {
        for (const wire of this.portWires(parameter, declaration, at, inner)) {
          inputs.push(inner.draft.add('input', wire.name));
          wire.driver = `${inputs.at(-1)}.o`;
        }
        // A bus may be given whole, or channel by channel.
        while (feeding.length < inputs.length) {
          const next = pending.pop();
          if (!next) break;
          for (const wire of this.wires(next, outer)) feeding.push(wire);
        }
        continue;
      }
      const argument = pending.pop();
      if (!argument) throw mismatch();
      if (parameter.is === 'function') {
        if (argument.is !== 'name') throw mismatch();
        inner.scope.set('function', parameter.name, outer.scope.get('function', argument.name, at));
        continue;
      }
      const { tree, constant } = this.evaluator.constant(argument, outer.scope);
      const value = this.parameter(parameter, constant, inner.parameters);
      if (value.tree.is === 'field') given.set(value.tree.name, tree);
      inner.scope.set('value', parameter.name, value);
    }
    if (pending.length > 0 || feeding.length !== inputs.length) throw mismatch();
    return { given, inputs, feeding };
  }
}
