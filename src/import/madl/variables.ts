// The parameters of a process's states, as the variables of a machine.
import type { MachineVariable } from '../../model/machine';
import type { Tree } from '../expressions/tree';
import type { Site } from './site';
import { fault, type Position, type Typed } from './syntax';
import { isEmpty, blank, incoming, type Value } from './values';
import { tagsOf, type Type } from './types';

/** What the files call things, which the names of variables must avoid. */
export interface Vocabulary {
  readonly words: ReadonlySet<string>;
  readonly members: ReadonlySet<string>;
}

/** Holds one parameter, in a variable for each field. States share it if they give it the same name and type. */
export interface Store {
  readonly type: Type;
  readonly prefix: string;
  /** By the name of the field. */
  readonly fields: ReadonlyMap<string, Type>;
}

export class Variables {
  private readonly stores: (Store & { readonly name: string })[] = [];

  constructor(
    private readonly site: Site,
    private readonly vocabulary: Vocabulary,
  ) {}

  get declared(): Record<string, MachineVariable> {
    const entries = this.stores.flatMap(({ prefix, fields }) =>
      Array.from(fields, ([name, type]) => [
        prefix + name,
        type.is === 'bits' ? { bits: type.width } : { labels: tagsOf(type) },
      ]),
    );
    return Object.fromEntries(entries);
  }

  storeFor({ name, type: syntax }: Typed): Store {
    const { evaluator, scope } = this.site;
    const type = evaluator.type(syntax, scope);
    const known = this.stores.find((store) => store.name === name && store.type === type);
    if (known) return known;
    if (isEmpty(type)) throw fault(syntax.at, `The type of "${name}" has no values.`);
    // A struct's tag never changes, so it needs no variable.
    const fields = new Map(evaluator.packets.fieldsOf(type, syntax.at).filter(([, own]) => own.is !== 'struct'));
    const store = { name, type, prefix: this.freePrefix(name), fields };
    this.stores.push(store);
    return store;
  }

  valueOf({ type, prefix }: Store, at: Position): Value {
    const whole = incoming(type, prefix);
    if (type.is !== 'struct') return whole;
    return { is: 'built', type, parts: { get: (name) => this.site.evaluator.packets.partOf(whole, name, at) } };
  }

  /** Each variable of the store, with what it must become to hold `value`. */
  assignments({ type, prefix, fields }: Store, value: Value, at: Position): [string, Tree][] {
    const all = this.site.evaluator.packets.assignments(type, asRecord(type, value), at);
    return all.filter(([name]) => fields.has(name)).map(([name, tree]) => [prefix + name, tree]);
  }

  /** What is no longer needed goes back to its first value, or each such value would be a state to explore. */
  resets({ prefix, fields }: Store): [string, Tree][] {
    return Array.from(fields, ([name, type]) => [prefix + name, blank(type)]);
  }

  /** No field, parameter or other variable begins with it. */
  private freePrefix(name: string): string {
    const { words, members } = this.vocabulary;
    const overlap = (a: string, b: string): boolean => a.startsWith(b) || b.startsWith(a);
    const isTaken = (prefix: string): boolean =>
      [...words].some((word) => word.startsWith(prefix)) ||
      [...members].some((member) => prefix.startsWith(`${member}_`)) ||
      this.stores.some((store) => overlap(store.prefix, prefix));
    let prefix = `${name}_`;
    while (isTaken(prefix)) prefix = `v${prefix}`;
    return prefix;
  }
}

/** An integer can stand for a struct of one field. */
function asRecord(type: Type, value: Value): Value {
  if (value.is !== 'integer' || type.is !== 'struct' || type.members.size !== 1) return value;
  return { is: 'built', parts: new Map([...type.members.keys()].map((name) => [name, value])) };
}
