// From a drawn probe to what it means in one instance.
import { ExprError, namesIn } from '../expr/ast';
import { bind, bindCondition, bindCount, paramReads, type BoundCondition, type Params } from '../expr/bind';
import { parseExpression, type InputNamer } from '../expr/parse';
import { joinPath, type Count, type Probe } from '../model/model';
import { grouped } from '../model/names';
import type { FieldType } from '../packets/type';
import { PropertyError, readCount, within } from '../primitives/properties';
import type { Instance } from './network';
import { missing, partAt, type Step } from './partPaths';
import type { Place } from './problems';

export const DEFAULT_MAX_OPEN = 65_536;
const MAX_OPEN = 2 ** 20;
/** A transaction's age then fits 30 bits. */
const MAX_WITHIN = 1_000_000_000;
/** In the order of the inputs that `check` reads. */
export const PROBE_SIDES = ['start', 'end'] as const;

export interface ProbeSide {
  /** The path of the drawn channel. */
  readonly path: string;
  readonly channel: number;
  readonly when?: BoundCondition;
}

export interface BoundProbe {
  readonly path: string;
  /** It has the property `probes`, and the probe's position in that list. */
  readonly place: Place;
  readonly start: ProbeSide;
  readonly end: ProbeSide;
  readonly key?: BoundCondition;
  /** The values that the key can have, once types have been inferred. Missing if no packet gives it one. */
  readonly keyType?: FieldType;
  /** Its input 0 is the packet of the start, and input 1 that of the end. */
  readonly check?: BoundCondition;
  readonly max: number;
  readonly within?: number;
}

export const sideNamed: InputNamer = (token) => {
  const side = PROBE_SIDES.findIndex((name) => name === token.text);
  if (side < 0) throw new ExprError('Only "start" or "end" can stand before a dot.', token);
  return side;
};

/** Throws a `PropertyError`, whose property is the probe's key at fault. */
export function bindProbe(probe: Probe, scope: Params, instance: Instance): Omit<BoundProbe, 'path' | 'place'> {
  const optional = (
    property: 'startWhen' | 'endWhen' | 'key' | 'check',
    read: (text: string, scope: Params) => BoundCondition,
  ): BoundCondition | undefined => {
    const text = probe[property] ?? '';
    return text.trim() === '' ? undefined : within({ property }, () => read(text, scope));
  };
  const [start, end] = PROBE_SIDES.map((property) => ({
    ...within({ property }, () => channelAt(probe[property], scope, instance)),
    when: optional(`${property}When`, bindCondition),
  }));
  return {
    start,
    end,
    key: optional('key', bindKey),
    check: optional('check', bindCheck),
    max: readLimit('max', probe.max ?? DEFAULT_MAX_OPEN, MAX_OPEN, scope),
    within: probe.within === undefined ? undefined : readLimit('within', probe.within, MAX_WITHIN, scope),
  };
}

function bindKey(text: string, scope: Params): BoundCondition {
  const syntax = parseExpression(text, (token) => {
    throw new ExprError('A key is read from both packets, so it names their fields without a dot.', token);
  });
  return { text, expr: bind(syntax, 'field', scope, 1), paramReads: paramReads(syntax, scope) };
}

function bindCheck(text: string, scope: Params): BoundCondition {
  const syntax = parseExpression(text, sideNamed);
  const bare = namesIn(syntax).find(({ name, input }) => input === undefined && !scope.has(name));
  if (bare) {
    const { name } = bare;
    throw new ExprError(`"${name}" is no parameter. For a field, write start.${name} or end.${name}.`, bare);
  }
  // A bare name is never a field here, so none is ambiguous.
  return { text, expr: bind(syntax, 'condition', scope, PROBE_SIDES.length), paramReads: [] };
}

function readLimit(property: string, value: Count, most: number, scope: Params): number {
  const limit = readCount(value, scope, { property });
  if (limit >= 0 && limit <= most) return Number(limit);
  throw new PropertyError(`"${property}" must be from 0 to ${grouped(most)}, but it is ${limit}.`, { property });
}

/** For a path such as `x[k].link:credit[v]`. */
function channelAt(text: string, scope: Params, from: Instance): Omit<ProbeSide, 'when'> {
  const steps = stepsOf(text);
  let instance = from;
  for (const written of steps.slice(0, -1)) {
    const step = withValues(written, instance.parts, scope);
    const part = partAt(instance, step, 'instance');
    if (typeof part === 'number') throw new ExprError(`"${step.name}" is no instance, so it has no channels.`, step);
    instance = part;
  }
  const last = withValues(steps[steps.length - 1], instance.channels, scope);
  const channel = instance.channels.get(last.name);
  if (channel === undefined) throw missing(instance, last, 'channel', [...instance.channels.keys()]);
  return { path: joinPath(instance.path, last.name), channel };
}

function stepsOf(text: string): Step[] {
  const steps = Array.from(text.matchAll(/(?:\[[^\]]*\]|[^.])+/g), ({ 0: name, index: start }) => ({
    name,
    start,
    end: start + name.length,
  }));
  if (text !== '' && steps.map(({ name }) => name).join('.') === text) return steps;
  throw new ExprError('Name a channel by its path from this module.', { start: 0, end: text.length });
}

/** Works out each `[…]`, unless the step is a name just as it stands, such as `bus[7:0]`. */
function withValues(step: Step, known: ReadonlyMap<string, unknown>, scope: Params): Step {
  if (known.has(step.name)) return step;
  const name = step.name.replace(/\[([^\]]*)\]/g, (_, count: string, offset: number) => {
    // The padding makes a fault's span count from the start of the path.
    const padded = ' '.repeat(step.start + offset + 1) + count;
    return `[${bindCount(padded, scope)}]`;
  });
  return { ...step, name };
}
