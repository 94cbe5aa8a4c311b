// MaDL's primitives as nodes.
import { plural } from '../../model/names';
import { MAX_PORTS, numbered } from '../../primitives/definition';
import type { Tree } from '../expressions/tree';
import type { Draft, Wire } from './draft';
import type { Evaluator } from './evaluator';
import type { Note } from './notes';
import { GUARD_QUEUE, NO_PACKETS, type Body } from './parts';
import { complete, noOverlap, withinType } from './rules';
import { Scope, type Closure } from './scope';
import { fault, type Expression, type ExpressionOf, type StatementOf } from './syntax';
import { among, connected } from './trees';
import { tagsOf, type Type } from './types';
import { either, incoming, isEmpty, type Value } from './values';

/** One call of a primitive, with what is around it. */
export interface Site {
  readonly call: ExpressionOf<'call'>;
  /** How many outputs the left side asks for, if there is one. */
  readonly wanted?: number;
  readonly scope: Scope;
  readonly draft: Draft;
  readonly evaluator: Evaluator;
  readonly notes: Set<Note>;
  /** The tags of all packets that the network makes. */
  readonly made: Set<string>;
  wires(argument: Expression): readonly Wire[];
  /** Gives the name of a module with this body. */
  module(name: string, body: Body): string;
}

export const UNSUPPORTED = ['Match', 'MultiMatch', 'Joitch'];

/** The channels among the arguments, of which there must be `count`, or else at least one. */
function inputs(site: Site, skip: number, count?: number): Wire[] {
  const { name, args, at } = site.call;
  const wires = args.slice(skip).flatMap((argument) => site.wires(argument));
  if (args.length >= skip && wires.length === (count ?? Math.max(1, wires.length))) return wires;
  const before = skip > 0 ? ` after ${plural(skip, 'other argument')}` : '';
  throw fault(
    at,
    `${name} takes ${count === undefined ? 'channels' : plural(count, 'channel')}${before}, but gets ${wires.length}.`,
  );
}

function place(
  site: Site,
  kind: string,
  properties: object,
  wires: readonly Wire[],
  ports: readonly string[],
  outputs: readonly string[],
): Wire[] {
  const { draft, call } = site;
  const name = draft.add(kind, call.label, properties, kind === 'instance' ? call.name.toLowerCase() : kind);
  wires.forEach((wire, k) => draft.read(wire, `${name}.${ports[k]}`, call.at));
  return outputs.map((port) => draft.output(`${name}.${port}`));
}

function nameAt({ call }: Site, index: number, what: string): string {
  const argument = call.args.at(index);
  if (argument?.is !== 'name' || argument.fields.length > 0)
    throw fault(call.at, `${call.name} needs the name of ${what}.`);
  return argument.name;
}

function parameterTypes({ evaluator }: Site, { declaration, scope }: Closure<StatementOf<'function'>>): Type[] {
  return declaration.parameters.map(([, type]) => evaluator.type(type, scope));
}

/** A predicate's verdict on the packets that come in, which is false for those of another type. */
function holds(site: Site, name: string, count: number): Tree {
  const { at } = site.call;
  const predicate = site.scope.get('function', name, at);
  const types = parameterTypes(site, predicate);
  const packets = types.map((type, k) => incoming(type, k > 0 ? `i${k}.` : ''));
  const verdict = site.evaluator.call(predicate, packets, at);
  if (verdict.is !== 'condition' || types.length !== count)
    throw fault(at, `"${name}" must be a predicate of ${plural(count, 'packet')}.`);
  return types.reduceRight((rest, type, k) => ofType(site, type, packets[k], rest), verdict.tree);
}

function ofType({ evaluator, made, call }: Site, type: Type, packet: Value, condition: Tree): Tree {
  const tags = tagsOf(type);
  // An enum has no fields to miss, and comparing its tag is right for any packet.
  const isPlain =
    type.is === 'union' &&
    [...type.members.values()].every((member) => member.is === 'struct' && member.members.size === 0);
  if (isPlain || [...made].every((tag) => tags.includes(tag))) return condition;
  return connected('&&', among(evaluator.packets.tagOf(packet, call.at), tags), condition);
}

function rewrite({ evaluator, draft, call, made }: Site, type: Type, value: Value): string {
  if (type.is === 'bits')
    throw fault(call.at, 'A packet must be a constant, or a value of a struct, an enum or a union.');
  for (const tag of tagsOf(type)) made.add(tag);
  const assignments = evaluator.packets.assignments(type, value, call.at);
  return ['drop *', ...assignments.map(([name, tree]) => `${name} := ${draft.text(tree, call.at)}`)].join(', ');
}

function source(site: Site, patient: boolean): Wire[] {
  const { call, scope, evaluator, draft, notes, made } = site;
  const type = scope.get('type', nameAt(site, 0, 'a type'), call.at);
  inputs(site, 1, 0);
  if (isEmpty(type)) {
    notes.add('empty');
    return place(site, 'instance', { module: site.module('no_packets', NO_PACKETS) }, [], [], ['out']);
  }
  notes.add('rates').add('watch').add('tag');
  for (const tag of tagsOf(type)) made.add(tag);
  const emit = draft.text(evaluator.packets.set(type, call.at), call.at);
  return place(site, 'source', { emit, mode: 'fair', ...(patient && { patient }) }, [], [], ['o']);
}

/** In a condition, the name of a type stands for the packet. */
function caseOf(site: Site, expression: Expression): Tree {
  const { scope, evaluator } = site;
  const { at } = expression;
  if (expression.is === 'name' && expression.fields.length === 0 && !['true', 'false'].includes(expression.name)) {
    const { name } = expression;
    if (scope.has('function', name)) return holds(site, name, 1);
    const tags =
      scope.has('type', name) || !evaluator.tags.has(name)
        ? tagsOf(scope.get('type', name, at, evaluator.tags))
        : [name];
    return among(evaluator.packets.tagOf(incoming({ is: 'union', members: new Map() }), at), tags);
  }
  const name = namesIn(expression).find(
    (word) => !scope.has('value', word) && scope.has('type', word) && !evaluator.tags.has(word),
  );
  if (name === undefined) return evaluator.scalar(expression, scope, 'condition').tree;
  const type = scope.get('type', name, at);
  const { tree } = evaluator.scalar(expression, new Scope(scope).set('value', name, incoming(type)), 'condition');
  return ofType(site, type, incoming(type), tree);
}

function unionOf(a: Type, b: Type): Type | undefined {
  if (a === b) return a;
  if (a.is !== 'union' || b.is !== 'union') return undefined;
  return { is: 'union', members: new Map([...a.members, ...b.members]) };
}

function namesIn(expression: Expression): string[] {
  if (expression.is === 'binary') return [...namesIn(expression.left), ...namesIn(expression.right)];
  if (expression.is === 'call') return expression.args.flatMap(namesIn);
  if (expression.is === 'not') return namesIn(expression.operand);
  return expression.is === 'name' ? [expression.name] : [];
}

function switch_(site: Site): Wire[] {
  const { call, draft } = site;
  const cases = call.args.slice(1);
  const isRest = (each: Expression): boolean => each.is === 'name' && each.name === 'otherwise';
  if (cases.length === 0 || cases.filter(isRest).length > 1)
    throw fault(call.at, 'A Switch needs cases, and at most one "otherwise".');
  const wires = inputs({ ...site, call: { ...call, args: call.args.slice(0, 1) } }, 0, 1);
  const rest = cases.findIndex(isRest);
  const conditions = cases.filter((each) => !isRest(each)).map((each) => caseOf(site, each));
  draft.demand(wires[0], noOverlap(conditions), call.at);
  const last = rest < 0 ? conditions.pop() : undefined;
  const when = conditions.map((condition) => draft.text(condition, call.at));
  // Garland's switch sends the packets of "otherwise" to its last output.
  const outputOf = (k: number): number => {
    if (k === rest) return when.length;
    return rest >= 0 && k > rest ? k - 1 : k;
  };
  const ports = cases.map((_, k) => `o${outputOf(k)}`);
  const outputs = place(site, 'switch', { when }, wires, ['i'], ports);
  if (last) draft.demand(outputs[outputs.length - 1], complete(last), call.at);
  return outputs;
}

function spreading(site: Site, kind: string): Wire[] {
  const outputs = site.wanted ?? 2;
  return place(site, kind, outputs === 2 ? {} : { outputs }, inputs(site, 0, 1), ['i'], numbered('o', outputs));
}

function gathering(site: Site, kind: string): Wire[] {
  const wires = inputs(site, 0);
  return place(
    site,
    kind,
    wires.length === 2 ? {} : { inputs: wires.length },
    wires,
    wires.map((_, k) => `i${k}`),
    ['o'],
  );
}

function sizeOf({ call, scope, evaluator, draft }: Site): number | string {
  return draft.count(evaluator.constant(call.args[0], scope).tree, call.at);
}

const noting =
  (note: Note, build: (site: Site) => Wire[]) =>
  (site: Site): Wire[] => {
    site.notes.add(note);
    return build(site);
  };

export const PRIMITIVES = new Map<string, (site: Site) => Wire[]>(
  Object.entries({
    Source: (site: Site) => source(site, false),
    PatientSource: (site: Site) => source(site, true),
    Sink: noting('rates', (site) => place(site, 'sink', { mode: 'fair', rate: 1 }, inputs(site, 0, 1), ['i'], [])),
    DeadSink: (site: Site) => place(site, 'sink', { mode: 'dead' }, inputs(site, 0, 1), ['i'], []),
    Queue(site: Site) {
      const wires = inputs(site, 1, 1);
      return place(site, 'queue', { size: sizeOf(site) }, wires, ['i'], ['o']);
    },
    Fork: (site: Site) => spreading(site, 'fork'),
    LoadBalancer: noting('balancer', (site) => spreading(site, 'balancer')),
    Merge: noting('merge', (site) => gathering(site, 'merge')),
    CtrlJoin: (site: Site) => gathering(site, 'join'),
    Switch: switch_,
    Vars: noting('hint', (site) => inputs(site, 0, 1)),
    Cut: noting('hint', (site) => inputs(site, 0, 1)),
    Function(site: Site) {
      const { call, scope, evaluator } = site;
      const closure = scope.get('function', nameAt(site, 0, 'a function'), call.at);
      const { name, result } = closure.declaration;
      if (!result) throw fault(call.at, `"${name}" is a predicate, and Function needs a function.`);
      const value = evaluator.call(
        closure,
        parameterTypes(site, closure)
          .slice(0, 1)
          .map((type) => incoming(type)),
        call.at,
      );
      const type = evaluator.type(result, closure.scope);
      const apply = rewrite(site, type, value);
      const wires = inputs(site, 1, 1);
      site.draft.demand(wires[0], withinType(name, evaluator.packets.fits(type, value, call.at)), call.at);
      return place(site, 'function', { apply }, wires, ['i'], ['o']);
    },
    FCtrlJoin(site: Site) {
      const name = nameAt(site, 0, 'a predicate');
      const condition = holds(site, name, 2);
      const [a, b] = parameterTypes(site, site.scope.get('function', name, site.call.at));
      const both = unionOf(a, b);
      if (!both) throw fault(site.call.at, 'Garland lacks FCtrlJoin of a struct and another type.');
      const apply = rewrite(site, both, either(condition, incoming(a), incoming(b, 'i1.')));
      return place(site, 'join', { apply }, inputs(site, 1, 2), ['i0', 'i1'], ['o']);
    },
    GuardQueue: noting('guardQueue', (site) => {
      const wires = inputs(site, 1, 2);
      const properties = { module: site.module('GuardQueue', GUARD_QUEUE), args: { slots: sizeOf(site) } };
      return place(site, 'instance', properties, wires, ['queued', 'guarded'], ['out']);
    }),
    Buffer(site: Site) {
      const wires = inputs(site, 1, 1);
      const size = site.evaluator.fix(site.call.args[0], site.scope);
      if (size < 1 || size > MAX_PORTS)
        throw fault(site.call.at, `A Buffer has from 1 slot up to the limit of ${MAX_PORTS}.`);
      site.evaluator.spend(site.call.at, 20 * size);
      const outputs = place(site, 'instance', {}, wires, ['in'], ['out']);
      const { nodes, buffers } = site.draft;
      buffers.set(nodes[nodes.length - 1].name, size);
      return outputs;
    },
  }),
);
