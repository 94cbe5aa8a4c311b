// From a condition over paths, such as `cache[a].state == 'M'`, to the state that it reads in one instance.
import { ExprError, namesIn, operands, subexpressions, type Expr, type NameExpr } from '../expr/ast';
import { bind, type Params } from '../expr/bind';
import { parseWithPaths } from '../expr/parse';
import { stepName } from '../expr/paths';
import { checkSort } from '../expr/sorts';
import { suggestion } from '../model/names';
import { STATE } from '../primitives/machine/config';
import { machine } from '../primitives/machine/machine';
import { configOf, hasTrait } from '../primitives/nodes';
import { within } from '../primitives/properties';
import type { Instance, NetworkNode } from './network';
import { partAt, ReportedElsewhere, type Step } from './partPaths';
import type { Place } from './problems';
import { soughtLabels } from './unusedLabels';

/** A machine's `state` or one of its variables, or a queue's `count`. */
export interface StateRead {
  readonly node: number;
  readonly name: string;
  /** Labels, in the order of their codes. An integer has none. */
  readonly labels?: readonly string[];
}

export interface StateCondition {
  readonly text: string;
  /** Its names are only those of `reads`. */
  readonly expr: Expr;
  /** By the text that stands for them in `expr`. */
  readonly reads: ReadonlyMap<string, StateRead>;
}

/** A `set` that inference could not clear. It fails in a cycle in which the rule fires and `inBounds` is false. */
export interface RangeLeftToRun {
  readonly place: Place;
  readonly node: number;
  readonly rule: number;
  readonly variable: string;
  /** Read through the rule's `logic`. */
  readonly inBounds: Expr;
  /** As in `[0..3]`. */
  readonly bounds: string;
}

/**
 * The place of a drawn one has the property `assert`, the position in that list, and neither a node nor a channel.
 * One with a `range` stands for a machine's `set` that inference could not clear.
 */
export type BoundStateAssertion = { readonly path: string; readonly place: Place } & (
  StateCondition | { readonly range: RangeLeftToRun }
);

/** Throws a `PropertyError`. */
export function bindStateCondition(
  text: string,
  scope: Params,
  instance: Instance,
  nodes: readonly NetworkNode[],
): StateCondition {
  return within({ property: 'always' }, () => {
    const syntax = parseWithPaths(text);
    const asked = subexpressions(syntax).find(({ op }) => op === 'has');
    if (asked) throw new ExprError('has() asks about a packet, and there is none here.', asked);
    // Constants are folded first, so `k == 0 || q[k-1].count > 0` never looks for q[-1].
    const expr = bind(syntax, 'condition', scope, 1);
    const reads = new Map(namesIn(expr).map((name) => [name.name, readOf(name, scope, instance, nodes)]));
    checkSort(expr, 'condition', ({ name }) => (reads.get(name)?.labels ? 'label' : 'integer'));
    for (const part of subexpressions(expr)) refuseUnknownLabels(part, reads);
    return { text, expr, reads };
  });
}

function readOf(name: NameExpr, scope: Params, from: Instance, nodes: readonly NetworkNode[]): StateRead {
  const steps = (name.path ?? []).map((step): Step => ({ ...step, name: stepName(step, scope) }));
  const last = steps.pop();
  if (!last || steps.length === 0) {
    const hint = suggestion(name.name, scope.keys()) || ' State has a path, as in q.count, and labels have quotes.';
    throw new ExprError(`"${name.name}" is no parameter.${hint}`, name);
  }
  const node = nodeAt(steps, from, nodes);
  const readable = stateOf(nodes[node]);
  const type = readable.find((own) => own.name === last.name);
  if (type) return { node, name: type.name, labels: type.labels };
  const owner = steps.map((step) => step.name).join('.');
  if (readable.length === 0) throw new ExprError(`"${owner}" is neither a machine nor a queue.`, name);
  const names = readable.map((own) => own.name);
  const hint = suggestion(last.name, names) || ` It has ${names.join(', ')}.`;
  throw new ExprError(`"${owner}" has no "${last.name}".${hint}`, last);
}

function nodeAt([step, ...rest]: readonly Step[], instance: Instance, nodes: readonly NetworkNode[]): number {
  const part = partAt(instance, step, 'node');
  if (typeof part !== 'number') {
    if (rest.length > 0) return nodeAt(rest, part, nodes);
    throw new ExprError(`"${step.name}" is an instance. Name a machine or a queue inside it.`, step);
  }
  if (rest.length === 0) return part;
  if (!nodes[part].config) throw new ReportedElsewhere();
  // The queue behind a machine's output is a part of the same instance.
  const inner = [step, ...rest].map(({ name }) => name).join('.');
  const queue = partAt(instance, { name: inner, start: step.start, end: rest[rest.length - 1].end }, 'queue');
  if (typeof queue !== 'number') throw new Error('Internal error: the name of an instance has a dot.');
  return queue;
}

/** What a condition can read of a node. */
function stateOf(node: NetworkNode): Omit<StateRead, 'node'>[] {
  if (!node.config) throw new ReportedElsewhere();
  const config = configOf(node, machine);
  if (config) {
    const variables = config.vars.map(({ name, type }) => ({
      name,
      labels: type.sort === 'label' ? type.labels : undefined,
    }));
    return [{ name: STATE, labels: config.states }, ...variables];
  }
  return hasTrait(node, 'showsOccupancy') ? [{ name: 'count' }] : [];
}

/** The labels that a value can be. */
function labelsOf(expr: Expr, reads: StateCondition['reads']): readonly string[] {
  if (expr.op === 'name') return reads.get(expr.name)?.labels ?? [];
  if (expr.op === '?') return [...labelsOf(expr.yes, reads), ...labelsOf(expr.no, reads)];
  if (expr.op === 'with')
    return labelsOf(expr.arg, reads).map((label) => expr.renames.get(label) ?? expr.fallback ?? label);
  return expr.op === 'constant' && typeof expr.value === 'string' ? [expr.value] : [];
}

/** A misspelt label is equal to nothing, so the assertion could hold for ever without saying anything. */
function refuseUnknownLabels(part: Expr, reads: StateCondition['reads']): void {
  const subject = operands(part).find(({ op }) => op !== 'constant');
  if (!subject) return;
  const known = labelsOf(subject, reads);
  const label = soughtLabels(part).find((sought) => typeof sought === 'string' && !known.includes(sought));
  if (typeof label !== 'string') return;
  const hint = suggestion(label, known) || ` It is one of ${[...new Set(known)].join(', ')}.`;
  const what = subject.op === 'name' ? `"${subject.name}"` : 'This';
  throw new ExprError(`${what} is never '${label}'.${hint}`, part);
}
