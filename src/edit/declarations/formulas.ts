// Every formula of a model, each with the names that hide a constant where it stands.
import { parseEnd, writeEnd, type Reference } from '../../elaborate/ends';
import { isArray, parseRanges } from '../../elaborate/repeat';
import { ExprError, namesIn, type Expr, type NameExpr } from '../../expr/ast';
import { parseExpressions, parseRewrite } from '../../expr/parse';
import { tokenize, type Token } from '../../expr/tokens';
import {
  argumentsOf,
  findModule,
  type Channel,
  type Model,
  type ModelNode,
  type Module,
  type Repeatable,
} from '../../model/model';
import type { PropertyType } from '../../primitives/properties';
import { propertiesOf } from '../../primitives/registry';
import { patch, revise } from '../change';
import { reviseValues } from './records';
import { channelUse, nodeUse, type Use } from './uses';

/** A count reads no packet. A set describes packets, a test reads one, and a rewrite reads and changes one. */
export type Role = 'count' | 'set' | 'test' | 'rewrite';

interface Site {
  readonly use: Use;
  /** The parameters and the indices that can be read here. */
  readonly params: readonly string[];
  readonly indices: readonly string[];
}

export interface Formula extends Site {
  readonly text: string;
  readonly role: Role;
}

type Rewriter = (formula: Formula) => string;

const ROLES: Partial<Record<PropertyType, Role>> = {
  count: 'count',
  ports: 'count',
  init: 'count',
  emit: 'set',
  condition: 'test',
  conditions: 'test',
  integer: 'test',
  rewrite: 'rewrite',
  rewrites: 'rewrite',
};

/** Undefined where the text has a mistake, which the check of the model reports. */
export function unlessFaulty<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof ExprError) return undefined;
    throw error;
  }
}

export function expressionsIn({ text, role }: Formula): readonly Expr[] | undefined {
  return unlessFaulty(() =>
    role === 'rewrite' ? parseRewrite(text).assignments.map(({ value }) => value) : parseExpressions(text),
  );
}

export function isHidden({ params, indices }: Formula, name: string): boolean {
  return params.includes(name) || indices.includes(name);
}

/** The token of a name. Its span in the tree also takes in parentheses, and an `i1.` before it. */
export function tokenOf(tokens: readonly Token[], { name, start, end }: NameExpr): Token[] {
  return tokens.filter((token) => token.text === name && token.start >= start && token.end <= end).slice(-1);
}

/** Where a formula reads a bare name that is no parameter or index. In a faulty text, every word like it counts. */
export function readsOf(formula: Formula, name: string): Token[] {
  if (!formula.text.includes(name) || isHidden(formula, name)) return [];
  const tokens = tokenize(formula.text);
  const expressions = expressionsIn(formula);
  if (!expressions) return tokens.filter(({ type, text }) => type === 'name' && text === name);
  const reads = expressions.flatMap(namesIn).filter((read) => read.name === name && read.input === undefined);
  return reads.flatMap((read) => tokenOf(tokens, read));
}

export function replaceTokens(text: string, tokens: readonly Token[], replacement: (token: Token) => string): string {
  const lastFirst = [...new Set(tokens)].sort((a, b) => b.start - a.start);
  return lastFirst.reduce(
    (rest, token) => rest.slice(0, token.start) + replacement(token) + rest.slice(token.end),
    text,
  );
}

export function indicesOf(item: Repeatable): string[] {
  if (!isArray(item)) return [];
  return unlessFaulty(() => parseRanges(item.for ?? ''))?.map(({ index }) => index) ?? [];
}

export function formulasOf(model: Model): Formula[] {
  const formulas: Formula[] = [];
  rewriteFormulas(model, (formula) => {
    formulas.push(formula);
    return formula.text;
  });
  return formulas;
}

export function rewriteFormulas(model: Model, rewrite: Rewriter): Model {
  return new Walk(model, rewrite).whole();
}

class Walk {
  constructor(
    private readonly model: Model,
    private readonly rewrite: Rewriter,
  ) {}

  whole(): Model {
    const { model } = this;
    const outside = (label: string, params: string[] = []): Site => ({ use: { label }, params, indices: [] });
    const topParams = Object.keys(findModule(model, model.top)?.params ?? {});
    return patch(model, {
      modules: revise(model.modules, (module) => this.module(module)),
      clocks:
        model.clocks &&
        revise(model.clocks, (clock) =>
          this.counts(clock, ['period', 'phase'], outside(`the clock ${clock.name}`, topParams)),
        ),
      types:
        model.types &&
        reviseValues(model.types, (type, name) =>
          reviseValues(type, (field) => this.counts(field, ['max', 'bits'], outside(`the type ${name}`))),
        ),
      bundles:
        model.bundles &&
        reviseValues(model.bundles, (members, name) =>
          revise(members, (member) => this.repeating(member, within(outside(`the bundle ${name}`), member))),
        ),
    });
  }

  private module(module: Module): Module {
    const params = Object.keys(module.params ?? {});
    const siteOf = (use: Use, item: Repeatable): Site => ({ use, params, indices: indicesOf(item) });
    return patch(module, {
      nodes: revise(module.nodes, (node) => this.node(node, siteOf(nodeUse(module.name, node.name), node))),
      channels: revise(module.channels, (channel) =>
        this.channel(module, channel, siteOf(channelUse(module.name, channel.name), channel)),
      ),
    });
  }

  private node(node: ModelNode, site: Site): ModelNode {
    const changes: Record<string, unknown> = {};
    for (const [name, { type }] of propertiesOf(node.kind)) {
      const role = ROLES[type];
      const value = node[name];
      if (!role || value === undefined) continue;
      changes[name] = Array.isArray(value)
        ? revise(value, (item) => this.value(item, role, site))
        : this.value(value, role, site);
    }
    const args = argumentsOf(node);
    if (args) changes.args = reviseValues(args, (value) => this.value(value, 'count', site));
    return this.repeating(patch(node, changes), site);
  }

  private channel(module: Module, channel: Channel, site: Site): Channel {
    const assert =
      channel.assert &&
      revise(channel.assert, (assertion) => {
        const inner = within(site, assertion);
        const tested = patch(assertion, { carries: this.value(assertion.carries, 'test', inner) });
        return this.counts(tested, ['for', 'if', 'maxWait'], inner);
      });
    const from = this.end(module, channel.from, site);
    const to = this.end(module, channel.to, site);
    return this.repeating(patch(channel, { from, to, assert }), site);
  }

  private end(module: Module, text: string, site: Site): string {
    const end = text.includes('[') ? parseEnd(this.model, module, text) : undefined;
    if (!end) return text;
    const rewritten = (reference: Reference): Reference =>
      patch(reference, { subscripts: reference.subscripts.map((subscript) => this.value(subscript, 'count', site)) });
    const changed = patch(end, {
      node: rewritten(end.node),
      port: rewritten(end.port),
      member: end.member && rewritten(end.member),
    });
    return changed === end ? text : writeEnd(changed);
  }

  private repeating<Item extends Repeatable>(item: Item, site: Site): Item {
    return this.counts(item, ['for', 'if'], site);
  }

  private counts<Item extends object>(item: Item, keys: readonly (keyof Item)[], site: Site): Item {
    const changes = keys.map((key) => [key, this.value(item[key], 'count', site)]);
    return patch(item, Object.fromEntries(changes));
  }

  /** Only a text is a formula. */
  private value<T>(value: T, role: Role, site: Site): T | string {
    return typeof value === 'string' ? this.rewrite({ ...site, text: value, role }) : value;
  }
}

function within(site: Site, item: Repeatable): Site {
  return { ...site, indices: [...site.indices, ...indicesOf(item)] };
}
