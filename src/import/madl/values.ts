// MaDL's values, as expressions over the fields of the packets that come in.
import { number, type Tree } from '../expressions/tree';
import { MAX_FIELDS } from '../format';
import { fault, type Position } from './syntax';
import { allOf, among, calculated, chosen, compared, connected, field, label, negated, truth } from './trees';
import { tagsOf, type FieldNames, type Type } from './types';

/** What is known of an integer or a condition that reads no packet. */
export interface Constant {
  readonly value: bigint;
  /** The parameters that it depends on, as the objects that declare them. */
  readonly parameters: ReadonlySet<object>;
}

export type Value =
  | { readonly is: 'integer' | 'condition'; readonly tree: Tree; readonly constant?: Constant; readonly width?: number }
  /** A part of an incoming packet. `input` is empty, or as in `i1.`. */
  | { readonly is: 'incoming'; readonly type: Type; readonly input: string; readonly path: readonly string[] }
  | {
      readonly is: 'built';
      readonly tag?: string;
      readonly parts: Pick<ReadonlyMap<string, Value>, 'get'>;
      readonly type?: Type;
    }
  | { readonly is: 'either'; readonly condition: Tree; readonly yes: Value; readonly no: Value };

export function incoming(type: Type, input = ''): Value {
  return { is: 'incoming', type, input, path: [] };
}

export function either(condition: Tree, yes: Value, no: Value): Value {
  if (condition.is === 'truth') return condition.value ? yes : no;
  if ('tree' in yes && yes.is === no.is) return { is: yes.is, tree: chosen(condition, yes.tree, no.tree) };
  return { is: 'either', condition, yes, no };
}

export function typeOf(value: Value): Type | undefined {
  if (value.is === 'either') return typeOf(value.yes) ?? typeOf(value.no);
  return 'type' in value ? value.type : undefined;
}

/** A field of a packet. `guard` is true in the packets that give it a meaning. */
interface Leaf {
  readonly path: readonly string[];
  readonly type: Type;
  readonly tree: Tree;
  readonly guard: Tree;
  /** Of an integer that is read from a bit range. */
  readonly width?: number;
}

export class Packets {
  constructor(
    private readonly fields: FieldNames,
    private readonly spend: (at: Position) => void,
  ) {}

  /** Nothing if the value never has such a part. */
  partOf(value: Value, name: string, at: Position): Value | undefined {
    this.spend(at);
    if (value.is === 'built') return value.parts.get(name);
    if (value.is === 'either') {
      const yes = this.partOf(value.yes, name, at);
      const no = this.partOf(value.no, name, at);
      return yes && no ? either(value.condition, yes, no) : (yes ?? no);
    }
    if (value.is !== 'incoming' || value.type.is === 'bits') return undefined;
    const type = value.type.members.get(name);
    const path = [...value.path, name];
    if (type?.is !== 'bits') return type && { ...value, type, path };
    return { is: 'integer', tree: field(value.input + this.fields.of(path)), width: type.width };
  }

  tagOf(value: Value, at: Position): Tree {
    this.spend(at);
    if (value.is === 'either') return chosen(value.condition, this.tagOf(value.yes, at), this.tagOf(value.no, at));
    if (value.is === 'built' && value.tag !== undefined) return label(value.tag);
    if (value.is === 'incoming' && (value.type.is === 'union' || value.path.length === 0))
      return field(value.input + this.fields.of(value.path));
    const type = typeOf(value);
    if (type?.is === 'struct' && type.name !== undefined) return label(type.name);
    throw fault(at, 'Expected a constant, or a value of an enum or a union.');
  }

  equal(left: Value, right: Value, at: Position): Tree {
    const a = typeOf(left);
    const b = typeOf(right);
    if (a?.is === 'struct' && b?.is === 'struct' && a.name !== b.name) return truth(false);
    // Two packets can be equal only in a variant that both types have.
    const members = new Map(
      a?.is === 'union' && b?.is === 'union' ? [...a.members].filter(([tag]) => b.members.has(tag)) : [],
    );
    const type: Type = a?.is === 'struct' && b?.is === 'struct' ? { ...a, name: undefined } : { is: 'union', members };
    const [ours, theirs] = [left, right].map((value) => this.leaves(type, value, at));
    return allOf(
      ours.map(({ tree, guard }, k) => connected('||', negated(guard), compared('==', tree, theirs[k].tree))),
    );
  }

  /** A function's result, with the type that it was declared to have. */
  stored(type: Type, value: Value, at: Position): Value {
    this.spend(at);
    if (value.is === 'either')
      return either(value.condition, this.stored(type, value.yes, at), this.stored(type, value.no, at));
    if (type.is === 'bits' || value.is !== 'built') return value;
    const get = (name: string): Value | undefined => {
      const member = type.members.get(name);
      const part = value.parts.get(name);
      return member && part && this.stored(member, part, at);
    };
    return { ...value, type, parts: { get } };
  }

  /** The set of all packets of a type. The fields of the other variants of a union are 0, or their first label. */
  set(type: Type, at: Position): Tree {
    const leaves = this.leaves(type, incoming(type), at);
    return allOf(
      leaves.map(({ tree: operand, type: own, guard }) => {
        const range: Tree =
          own.is === 'bits'
            ? { is: 'interval', operand, negated: false, low: 0n, high: 2n ** BigInt(own.width) - 1n }
            : among(operand, tagsOf(own));
        return chosen(guard, range, compared('==', operand, blank(own)));
      }),
    );
  }

  /** Each field of a packet of this type, with what it must become to make the packet `value`. */
  assignments(type: Type, value: Value, at: Position): [string, Tree][] {
    return this.leaves(type, value, at).map((leaf) => {
      const { path, type: own, guard } = leaf;
      const tree = own.is === 'bits' ? wrapped(leaf, own.width) : leaf.tree;
      return [this.fields.of(path), own.is === 'struct' ? label(own.name!) : chosen(guard, tree, blank(own))];
    });
  }

  /** Where a value of this type lies, as the name and type of each field. */
  fieldsOf(type: Type, at: Position): [string, Type][] {
    return this.leaves(type, incoming(type), at).map((leaf) => [this.fields.of(leaf.path), leaf.type]);
  }

  /** The condition under which `value` is a packet of this type. */
  fits(type: Type, value: Value, at: Position): Tree {
    return allOf(this.leaves(type, value, at).map((leaf) => connected('||', negated(leaf.guard), leafFits(leaf))));
  }

  private leaves(
    type: Type,
    value: Value,
    at: Position,
    path: readonly string[] = [],
    guard = truth(true),
    found: Leaf[] = [],
  ): Leaf[] {
    this.spend(at);
    if (found.length > MAX_FIELDS) throw fault(at, `A packet has more fields than the limit of ${MAX_FIELDS}.`);
    const where = path.length > 0 ? `"${path.join('.')}"` : 'the packet';
    if (type.is === 'bits') {
      if (value.is !== 'integer') throw fault(at, `Expected an integer for ${where}.`);
      found.push({ path, type, guard, tree: value.tree, width: value.width });
      return found;
    }
    if ('tree' in value) throw fault(at, `Expected a value of a struct, an enum or a union for ${where}.`);
    const tag = type.is === 'union' ? this.tagOf(value, at) : undefined;
    const isTagged = tag || (path.length === 0 && tagsOf(type).length > 0);
    if (isTagged)
      found.push({
        path,
        type,
        guard,
        tree: tag ?? this.tagOf(value.is === 'incoming' ? value : { is: 'built', parts: new Map(), type }, at),
      });
    for (const [name, member] of type.members) {
      if (member.is === 'struct' && member.members.size === 0) continue;
      const part = this.partOf(value, name, at);
      if (!part && !tag) throw fault(at, `The field "${[...path, name].join('.')}" gets no value.`);
      const inner = tag ? connected('&&', guard, among(tag, [name])) : guard;
      if (!part && tag?.is === 'label' && tag.name === name) throw fault(at, `The variant "${name}" gets no contents.`);
      this.leaves(member, part ?? blankValue(member), at, [...path, name], inner, found);
    }
    return found;
  }
}

function leafFits({ type, tree, width = Infinity }: Leaf): Tree {
  if (type.is === 'struct') return truth(true);
  if (type.is === 'union') return labelFits(tree, tagsOf(type));
  return width <= type.width ? truth(true) : integerFits(tree, 2n ** BigInt(type.width) - 1n);
}

function labelFits(tree: Tree, tags: readonly string[]): Tree {
  if (tree.is !== 'choice') return among(tree, tags);
  return chosen(tree.condition, labelFits(tree.yes, tags), labelFits(tree.no, tags));
}

function integerFits(tree: Tree, high: bigint): Tree {
  if (tree.is === 'number') return truth(tree.value >= 0n && tree.value <= high);
  if (tree.is === 'choice') return chosen(tree.condition, integerFits(tree.yes, high), integerFits(tree.no, high));
  return { is: 'interval', operand: tree, negated: false, low: 0n, high };
}

/** A result that does not fit is an error. Wrapping it keeps the types behind it small, so that it is the only one. */
function wrapped({ tree, width = Infinity }: { tree: Tree; width?: number }, bits: number): Tree {
  return width <= bits ? tree : calculated('%', tree, number(2n ** BigInt(bits)));
}

export function blank(type: Type): Tree {
  return type.is === 'bits' ? number(0n) : label(tagsOf(type)[0] ?? 'none');
}

function blankValue(type: Type): Value {
  if (type.is === 'bits') return { is: 'integer', tree: number(0n) };
  // Lazily, since a type can be far larger than its text.
  const parts = {
    get(name: string): Value | undefined {
      const member = type.members.get(name);
      return member && blankValue(member);
    },
  };
  return { is: 'built', tag: tagsOf(type)[0] ?? 'none', parts };
}

/** Whether a type has no values, as an enum without members. */
export function isEmpty(type: Type, seen = new Map<Type, boolean>()): boolean {
  if (type.is === 'bits') return false;
  const known = seen.get(type);
  if (known !== undefined) return known;
  const empties = Array.from(type.members.values(), (member) => isEmpty(member, seen));
  const empty = type.is === 'union' ? empties.every(Boolean) : empties.some(Boolean);
  seen.set(type, empty);
  return empty;
}
