// The types of property that a primitive can have, and how each is read from the drawing.
import { ExprError, type Span } from '../expr/ast';
import { bindCondition, bindCount, bindInteger, bindRewrite, bindSet } from '../expr/bind';
import type { BoundCondition, BoundRewrite, Params } from '../expr/bind';
import { fieldValues, MAX_FIELD_BITS, RESULT_BITS } from '../expr/integers';
import { getOrCreate } from '../model/maps';
import type { Count, FieldValue, Model, ModelNode, Packet } from '../model/model';
import { grouped, suggestion } from '../model/names';
import { describeValue, exactInteger } from '../model/values';
import type { BoundType } from '../packets/declared';
import { describeSet, type DescribedSet } from '../packets/sets/described';

export type PropertyType =
  | 'count'
  | 'ports'
  | 'choice'
  | 'flag'
  | 'rate'
  | 'pattern'
  | 'emit'
  | 'init'
  | 'rewrite'
  | 'rewrites'
  | 'condition'
  | 'conditions'
  | 'integer'
  | 'type'
  | 'bundle'
  | 'names'
  | 'variables'
  | 'rules';

export interface PropertyInfo {
  readonly label: string;
  readonly help: string;
  /** Whether the property has any effect on this node. */
  applies?(node: ModelNode): boolean;
  /** Why a node must not state it where it does not apply. Without this, that is harmless. */
  readonly conflict?: string;
  /** The format version that brought it. */
  readonly since?: 2;
  /** For a list: its items go with the inputs from i1 on, and not with the outputs. */
  readonly byInput?: boolean;
}

export interface ReadContext {
  readonly property: string;
  readonly params: Params;
  readonly inputs: number;
  readonly version: Model['version'];
  /** The type that the node states. */
  readonly declared?: BoundType;
  /** The node's properties that are listed before this one, as they were read. A faulty one is undefined. */
  readonly earlier?: Readonly<Record<string, unknown>>;
  /** Sets that have been worked out already; many sources share one. */
  readonly sets: Map<string, DescribedSet>;
}

export interface Property<T = unknown> extends PropertyInfo {
  readonly type: PropertyType;
  /** What a missing property means. Without one, the property is required. */
  readonly fallback?: unknown;
  /** What a newly drawn node has, for a required property. */
  readonly initial?: unknown;
  readonly options?: readonly string[];
  readonly range?: readonly [least: number, most: number];
  /** The value's JSON type has been checked, and nothing else. */
  read(value: never, context: ReadContext): T;
}

/** Which of a node's texts something came from. */
export interface Origin {
  readonly property: string;
  /** The position in a property that is a list. */
  readonly item?: number;
  /** The key within that item, as in `when` or `send.o` of a machine's rule. */
  readonly part?: string;
  readonly span?: Span;
}

export type Located<T> = T & { readonly origin: Origin };

export class PropertyError extends Error {
  constructor(
    message: string,
    readonly origin: Origin,
  ) {
    super(message);
  }
}

/** Several faults at once. Code that expects one sees the first. */
export class PropertyErrors extends PropertyError {
  constructor(readonly faults: readonly PropertyError[]) {
    super(faults[0].message, faults[0].origin);
  }
}

export function faultsIn(error: PropertyError): readonly PropertyError[] {
  return error instanceof PropertyErrors ? error.faults : [error];
}

/** Reads every item, and only then throws the faults of all. */
export function readEach<Item, T>(items: readonly Item[], read: (item: Item, index: number) => T): T[] {
  const faults: PropertyError[] = [];
  const results = items.flatMap((item, index) => {
    try {
      return [read(item, index)];
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      faults.push(...faultsIn(error));
      return [];
    }
  });
  if (faults.length > 0) throw new PropertyErrors(faults);
  return results;
}

/** Runs `work`, and gives any fault in an expression its origin. */
export function within<T>(origin: Origin, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof ExprError ? new PropertyError(error.message, { ...origin, span: error.span }) : error;
  }
}

export function locate<T>(origin: Origin, bind: () => T): Located<T> {
  return { ...within(origin, bind), origin };
}

export function readCount(value: Count, params: Params, origin: Origin): bigint {
  if (typeof value === 'string') return within(origin, () => bindCount(value, params));
  if (!Number.isInteger(value)) throw new PropertyError(`${value} is not an integer.`, origin);
  return BigInt(value);
}

function bounded(value: Count, least: number, most: number, { params, property }: ReadContext): number {
  const exact = readCount(value, params, { property });
  if (exact >= least && exact <= most) return Number(exact);
  const limit = exact < least ? `at least ${least}` : `at most ${grouped(most)}`;
  throw new PropertyError(`"${property}" must be ${limit}, but it is ${exact}.`, { property });
}

function readPackets(packets: readonly Packet[], { property, version }: ReadContext): readonly Packet[] {
  packets.forEach((packet, index) => {
    for (const [field, value] of Object.entries(packet)) {
      const fault = field === '' ? 'is no name for a field' : valueFault(value, version);
      if (fault) throw new PropertyError(`In packet ${index + 1}, "${field}" ${fault}.`, { property });
    }
  });
  return packets;
}

/** Why no field can have the value, as the rest of a sentence that begins with the field. */
function valueFault(value: FieldValue, version: Model['version']): string | undefined {
  if (typeof value === 'string') return value === '' ? 'is an empty label' : undefined;
  if (typeof value === 'number' && !Number.isInteger(value)) return `is ${value}, which is not an integer`;
  if (version > 1 && typeof value === 'number' && !Number.isSafeInteger(value))
    return 'is too large to be exact as a plain number. Write it as { "int": "0x…" }';
  const exact = exactInteger(value);
  // Only a field without a sign may be wider than a computation's result.
  const bits = version > 1 && exact > 0n ? MAX_FIELD_BITS : RESULT_BITS[version];
  const { lo, hi } = fieldValues(bits);
  return exact < lo || exact > hi ? `is ${describeValue(value)}, which does not fit ${grouped(bits)} bits` : undefined;
}

type Info = PropertyInfo & Pick<Property, 'fallback' | 'initial'>;

export function count(least: number, most: number, info: Info): Property<number> {
  const read = (value: Count, context: ReadContext): number => bounded(value, least, most, context);
  return { ...info, type: 'count', range: [least, most], read };
}

export function portCount(most: number, info: Info): Property<number> {
  const read = (value: Count, context: ReadContext): number => bounded(value, 1, most, context);
  return { ...info, type: 'ports', fallback: 2, range: [1, most], read };
}

/** The first option is the default. */
export function choice<const T extends string>(options: readonly T[], info: Info): Property<T> {
  const read = (value: T, { property }: ReadContext): T => {
    if (options.includes(value)) return value;
    const message = `"${value}" is no ${property}: it must be one of ${options.join(', ')}.`;
    throw new PropertyError(message + suggestion(value, options), { property });
  };
  return { ...info, type: 'choice', fallback: options[0], options, read };
}

export function flag(info: Info): Property<boolean> {
  return { ...info, type: 'flag', fallback: false, read: (value: boolean) => value };
}

export function probability(info: Info): Property<number> {
  const read = (value: number, { property }: ReadContext): number => {
    if (value >= 0 && value <= 1) return value;
    throw new PropertyError(`"${property}" is a probability from 0 to 1, but it is ${value}.`, { property });
  };
  return { ...info, type: 'rate', read };
}

export function bitPattern(info: Info): Property<string> {
  const read = (value: string, { property }: ReadContext): string => {
    const start = value.search(/[^01]/);
    if (start < 0) return value;
    throw new PropertyError('A pattern holds only 0 and 1.', { property, span: { start, end: start + 1 } });
  };
  return { ...info, type: 'pattern', fallback: '', read };
}

export function packetSupply(info: Info): Property<readonly Packet[] | DescribedSet> {
  const read = (value: string | Packet[], context: ReadContext): readonly Packet[] | DescribedSet => {
    const { property, params, sets, version, declared } = context;
    if (typeof value !== 'string') {
      if (value.length === 0)
        throw new PropertyError('The list has no packets. A source that sends nothing has the mode "dead".', {
          property,
        });
      return readPackets(value, context);
    }
    return within({ property }, () => {
      const condition = bindSet(value, params);
      const reads = condition.paramReads.map(({ name }) => `${name}=${params.get(name)}`);
      const key = JSON.stringify([declared?.name, reads, value]);
      return getOrCreate(sets, key, () => describeSet(condition, RESULT_BITS[version], declared));
    });
  };
  return { ...info, type: 'emit', fallback: '', read };
}

export function initialPackets(most: number, info: Info): Property<readonly Packet[]> {
  const read = (value: Count | Packet[], context: ReadContext): readonly Packet[] =>
    Array.isArray(value) ? readPackets(value, context) : Array<Packet>(bounded(value, 0, most, context)).fill({});
  return { ...info, type: 'init', fallback: 0, read };
}

export function rewrite(info: Info): Property<Located<BoundRewrite>> {
  return {
    ...info,
    type: 'rewrite',
    fallback: '',
    read: (text: string, { property, params, inputs }) => locate({ property }, () => bindRewrite(text, params, inputs)),
  };
}

export function rewrites(info: Info): Property<Located<BoundRewrite>[]> {
  return {
    ...info,
    type: 'rewrites',
    fallback: [],
    read: (texts: string[], { property, params, inputs }) =>
      texts.map((text, item) => locate({ property, item }, () => bindRewrite(text, params, inputs))),
  };
}

/** The empty text stands for no condition, and stays as it is. */
export function optionalCondition(info: Info): Property<Located<BoundCondition> | ''> {
  return {
    ...info,
    type: 'condition',
    fallback: '',
    read: (text: string, { property, params }) =>
      text.trim() === '' ? '' : locate({ property }, () => bindCondition(text, params)),
  };
}

export function conditions(info: Info): Property<Located<BoundCondition>[]> {
  return {
    ...info,
    type: 'conditions',
    read: (texts: string[], { property, params }) =>
      texts.map((text, item) => locate({ property, item }, () => bindCondition(text, params))),
  };
}

/** An integer that is worked out from a packet. The empty text stands for none. */
export function optionalInteger(info: Info): Property<Located<BoundCondition> | ''> {
  return {
    ...info,
    type: 'integer',
    fallback: '',
    read: (text: string, { property, params }) =>
      text.trim() === '' ? '' : locate({ property }, () => bindInteger(text, params)),
  };
}

/** The name of one of the model's types or bundles, or the empty text. */
export function declaredName(type: 'type' | 'bundle', info: Info): Property<string> {
  return { ...info, type, since: 2, fallback: '', read: (name: string) => name };
}
