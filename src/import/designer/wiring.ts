// Names the nodes and turns `outs` into channels.

import type { Channel } from '../../model/model';
import { plural } from '../../model/names';
import { componentError, type Component } from './components';
import { isAbsent, isObject, wholeNumber } from '../json';
import { Names } from '../names';
import type { Assumptions } from '../notes';
import { entryOf } from '../maps';

type Components = ReadonlyMap<string, Component>;

/** A function from ids to distinct legal names. An id that is already legal stays as it is. */
export function nodeNamer(components: Components, assumptions: Assumptions): (id: string) => string {
  const names = new Names(new Set(components.keys()));
  const renamed = new Map(Array.from(components.keys(), (id) => [id, names.claim(id)]));
  if ([...renamed].some(([id, name]) => id !== name)) assumptions.add('dottedId');
  return (id) => entryOf(renamed, id);
}

/** The input of a join whose packet is consumed and discarded. */
export function tokenInputOf({ id, settings }: Component): 0 | 1 | undefined {
  if (isAbsent(settings.function) || settings.function === '') return undefined;
  const input = wholeNumber(settings.function);
  if (input !== 0 && input !== 1) throw componentError(id, 'function', "a join's token input must be 0 or 1.");
  return input;
}

export function channelsOf(components: Components, nameOf: (id: string) => string): Channel[] {
  const channels: Channel[] = [];
  for (const { id, type, outs } of components.values()) {
    for (const [index, out] of outs.entries()) {
      if (isAbsent(out)) continue;
      const fail = (cause: string): Error => componentError(id, `outs[${index}]`, cause);
      if (index >= type.outputs.length) throw fail(`a ${type.kind} has ${plural(type.outputs.length, 'output')}.`);
      const [target, port] = resolveTarget(out, components, fail);
      channels.push({
        name: `c${channels.length}`,
        from: `${nameOf(id)}.${type.outputs[index]}`,
        to: `${nameOf(target)}.${port}`,
      });
    }
  }
  return channels;
}

function resolveTarget(
  out: unknown,
  components: Components,
  fail: (cause: string) => Error,
): [id: string, port: string] {
  if (!isObject(out) || typeof out.id !== 'string') throw fail('must be an object with an id and an in_port.');
  const target = components.get(out.id);
  if (!target) throw fail(`there is no component "${out.id}".`);
  const input = wholeNumber(out.in_port);
  if (input === undefined) throw fail('in_port must be a whole number.');
  const { kind, inputs } = target.type;
  if (input >= inputs.length) {
    throw fail(`"${out.id}" has no input ${input}, because a ${kind} has ${plural(inputs.length, 'input')}.`);
  }
  const swapped = kind === 'join' && tokenInputOf(target) === 0;
  return [out.id, inputs[swapped ? 1 - input : input]];
}
