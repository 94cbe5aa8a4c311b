// MaDL's primitives as nodes.
import { MAX_PORTS, numbered } from '../../primitives/definition';
import type { Tree } from '../expressions/tree';
import type { Wire } from './draft';
import { joitch, match, multiMatch } from './matches';
import type { Note } from './notes';
import { GUARD_QUEUE, NO_PACKETS } from './parts';
import { complete, noOverlap, withinType } from './rules';
import { Scope } from './scope';
import { holds, inputs, nameAt, ofType, parameterTypes, place, rewrite, type Site } from './site';
import { fault, type Expression } from './syntax';
import { among } from './trees';
import { tagsOf, type Type } from './types';
import { either, incoming, isEmpty } from './values';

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
    if (scope.has('function', name)) return holds(site, name, ['']);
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
    Match: match,
    MultiMatch: noting('multiMatch', multiMatch),
    Joitch: joitch,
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
      const condition = holds(site, name, ['', 'i1.']);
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
