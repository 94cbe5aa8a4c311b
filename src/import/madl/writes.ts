// What a transition of a process writes, as rewrites of its rule's packet.
import type { Scope } from './scope';
import { integer } from './evaluator';
import { rewrite, type Site } from './site';
import { fault, type Expression, type Position } from './syntax';
import { NOTHING, type Type } from './types';
import { typeOf, type Value } from './values';

const MAX_VALUES = 64;

/** The name of a type stands for each of its values, and anything else for one. `read` is the packet that is read. */
export function rewritesFor(site: Site, written: Expression, scope: Scope, read?: Value): string[] {
  const { at } = written;
  const here = { ...site, call: { ...site.call, at } };
  const isBare = written.is === 'name' && written.fields.length === 0;
  if (isBare && !scope.has('value', written.name) && scope.has('type', written.name)) {
    const type = scope.get('type', written.name, at);
    return valuesOf(type, at).map((value) => rewrite(here, type, value));
  }
  const value = site.evaluator.value(written, scope);
  if (value === read) return [''];
  return [rewrite(here, packetType(site, written, value, scope), value)];
}

function packetType({ evaluator }: Site, written: Expression, value: Value, scope: Scope): Type {
  if (written.is === 'call') {
    const { declaration, scope: home } = scope.get('function', written.name, written.at);
    if (declaration.result) return evaluator.type(declaration.result, home);
  }
  const type = typeOf(value);
  if (type && (type.is !== 'struct' || type.name !== undefined)) return type;
  if (value.is === 'built' && value.tag !== undefined) return { is: 'union', members: new Map([[value.tag, NOTHING]]) };
  throw fault(written.at, 'A packet must be a constant, or a value of a struct, an enum or a union.');
}

function valuesOf(type: Type, at: Position): Value[] {
  const limit = (count: number): void => {
    if (count > MAX_VALUES)
      throw fault(at, `Writing a type takes a rule for each value, and this has more than the limit of ${MAX_VALUES}.`);
  };
  if (type.is === 'bits') {
    limit(2 ** type.width);
    return Array.from({ length: 2 ** type.width }, (_, k) => integer(BigInt(k)));
  }
  if (type.is === 'union') {
    const variants: Value[] = [];
    for (const [tag, member] of type.members) {
      for (const part of valuesOf(member, at)) variants.push({ is: 'built', tag, parts: new Map([[tag, part]]) });
      limit(variants.length);
    }
    return variants;
  }
  let records = [new Map<string, Value>()];
  for (const [name, member] of type.members) {
    const parts = valuesOf(member, at);
    limit(records.length * parts.length);
    records = records.flatMap((record) => parts.map((part) => new Map([...record, [name, part]])));
  }
  return records.map((parts) => ({ is: 'built', parts }));
}
