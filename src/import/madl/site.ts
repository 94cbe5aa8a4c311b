// What the builders of MaDL's primitives and processes share.
import { plural } from '../../model/names';
import type { Tree } from '../expressions/tree';
import type { Draft, Wire } from './draft';
import type { Evaluator } from './evaluator';
import type { Note } from './notes';
import type { Body } from './parts';
import type { Closure, Scope } from './scope';
import { fault, type Expression, type ExpressionOf, type StatementOf } from './syntax';
import { among, connected } from './trees';
import { tagsOf, type Type } from './types';
import { incoming, type Value } from './values';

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

/** The channels among the arguments, of which there must be `count`, or else at least one. */
export function inputs(site: Site, skip: number, count?: number): Wire[] {
  const { name, args, at } = site.call;
  const wires = args.slice(skip).flatMap((argument) => site.wires(argument));
  if (args.length >= skip && wires.length === (count ?? Math.max(1, wires.length))) return wires;
  const before = skip > 0 ? ` after ${plural(skip, 'other argument')}` : '';
  throw fault(
    at,
    `${name} takes ${count === undefined ? 'channels' : plural(count, 'channel')}${before}, but gets ${wires.length}.`,
  );
}

export function place(
  site: Site,
  kind: string,
  properties: object,
  wires: readonly Wire[],
  ports: readonly string[],
  outputs: readonly string[],
): Wire[] {
  const { draft, call } = site;
  const name = draft.add(
    kind,
    call.label,
    properties,
    ['instance', 'machine'].includes(kind) ? call.name.toLowerCase() : kind,
  );
  wires.forEach((wire, k) => draft.read(wire, `${name}.${ports[k]}`, call.at));
  return outputs.map((port) => draft.output(`${name}.${port}`));
}

export function nameAt({ call }: Site, index: number, what: string): string {
  const argument = call.args.at(index);
  if (argument?.is !== 'name' || argument.fields.length > 0)
    throw fault(call.at, `${call.name} needs the name of ${what}.`);
  return argument.name;
}

export function parameterTypes({ evaluator }: Site, { declaration, scope }: Closure<StatementOf<'function'>>): Type[] {
  return declaration.parameters.map(([, type]) => evaluator.type(type, scope));
}

/** A predicate's verdict on the packets whose fields have these prefixes. It is false for those of another type. */
export function holds(site: Site, name: string, prefixes: readonly string[]): Tree {
  const count = prefixes.length;
  const { at } = site.call;
  const predicate = site.scope.get('function', name, at);
  const types = parameterTypes(site, predicate);
  const packets = types.map((type, k) => incoming(type, prefixes[k]));
  const verdict = site.evaluator.call(predicate, packets, at);
  if (verdict.is !== 'condition' || types.length !== count)
    throw fault(at, `"${name}" must be a predicate of ${plural(count, 'packet')}.`);
  return types.reduceRight((rest, type, k) => ofType(site, type, packets[k], rest), verdict.tree);
}

export function ofType({ evaluator, made, call }: Site, type: Type, packet: Value, condition: Tree): Tree {
  const tags = tagsOf(type);
  // An enum has no fields to miss, and comparing its tag is right for any packet.
  const isPlain =
    type.is === 'union' &&
    [...type.members.values()].every((member) => member.is === 'struct' && member.members.size === 0);
  if (isPlain || [...made].every((tag) => tags.includes(tag))) return condition;
  return connected('&&', among(evaluator.packets.tagOf(packet, call.at), tags), condition);
}

export function rewrite({ evaluator, draft, call, made }: Site, type: Type, value: Value): string {
  if (type.is === 'bits')
    throw fault(call.at, 'A packet must be a constant, or a value of a struct, an enum or a union.');
  for (const tag of tagsOf(type)) made.add(tag);
  const assignments = evaluator.packets.assignments(type, value, call.at);
  return ['drop *', ...assignments.map(([name, tree]) => `${name} := ${draft.text(tree, call.at)}`)].join(', ');
}
