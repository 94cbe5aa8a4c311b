// How a network was generated has no effect on what it does, so a change to that counts as one of its texts.
import type { GeneratorRequest, Model } from '../model/model';
import { plural } from '../model/names';
import type { Action, Change, PropertyChange } from './changes';
import { canonical, own, without } from './plain';

const FILES = ['edges', 'trace', 'flows'];

function fieldsOf(request?: GeneratorRequest): object {
  if (!request) return {};
  const { settings = {}, endpoint, ...rest } = without(request, ['fingerprints']);
  const texts = Object.entries(settings).map(([name, value]) => [
    name,
    Number.isFinite(Number(value)) ? Number(value) : value,
  ]);
  return { ...Object.fromEntries(texts), ...rest, 'endpoint module': endpoint };
}

/** A file may be long, so this gives its size, and the first line that the other version does not have there. */
function excerpt(text: unknown, other: unknown): unknown {
  if (typeof text !== 'string') return text;
  const lines = text.split('\n');
  const size = plural(text.trimEnd().split('\n').length, 'line');
  if (typeof other !== 'string') return size;
  const others = other.split('\n');
  const first = lines.findIndex((line, k) => line !== others[k]);
  return first < 0 ? size : `${size}, with "${lines[first]}" as line ${first + 1}`;
}

export function generatorChanges({ generator: old }: Model, { generator: current }: Model): Change[] {
  const before = fieldsOf(old);
  const after = fieldsOf(current);
  const properties = Object.keys({ ...before, ...after }).flatMap((property): PropertyChange[] => {
    const a = own(before, property);
    const b = own(after, property);
    if (a === b) return [];
    const values = FILES.includes(property) ? { before: excerpt(a, b), after: excerpt(b, a) } : { before: a, after: b };
    return [{ property, aspect: 'drawing', ...values }];
  });
  // Other settings always give other fingerprints, so those are worth a word only by themselves.
  if (properties.length === 0 && canonical(old?.fingerprints) !== canonical(current?.fingerprints))
    properties.push({
      property: 'fingerprints',
      aspect: 'drawing',
      before: old?.fingerprints,
      after: current?.fingerprints,
    });
  if (properties.length === 0) return [];
  let action: Action = 'changed';
  if (!old) action = 'added';
  if (!current) action = 'removed';
  return [{ action, aspect: 'drawing', subject: 'generator', properties }];
}
