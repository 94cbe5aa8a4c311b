// Replacing the names that an assertion on state or a probe reads, in its formulas and in the subscripts of its paths.
import { isProbe, mapPathSubscripts, mapWrittenPaths, maskPaths, type Property } from '../../elaborate/writtenPaths';
import type { Model, Module } from '../../model/model';
import { EditError, patch } from '../change';
import { pathExists } from '../pathSteps';
import {
  bareNames,
  inRanges,
  outsideIndices,
  substituteAt,
  substituteInCount,
  substituteInText,
  type Substitute,
} from '../substitution';
import { kindOf } from './following';

/** Replaces a property's own indices too. The module is needed to tell a subscript from a part of a name. */
export function substituteInPropertyWithIndices<T extends Property>(
  model: Model,
  module: Module,
  item: T,
  replace: Substitute,
): T {
  const inText = (text: string | undefined): string | undefined => text && substituteInText(text, replace);
  const property: Property = mapWrittenPaths(patch<Property>(item, inRanges(item, replace)), (written) => {
    if (!written.path.includes('[') || pathExists(model, written.path, kindOf(written), module)) return written;
    return { ...written, path: mapPathSubscripts(written.path, (text) => substituteInText(text, replace)) };
  });
  if (!isProbe(property)) {
    const { always } = property;
    const names = bareNames(maskPaths(always)).filter(({ start, end }) => !always.slice(start, end).includes('.'));
    return patch(property, { always: substituteAt(names, always, replace) }) as T;
  }
  // A key is read from both packets, so it cannot say whose field a name is.
  const inKey: Substitute = (name) => {
    const value = replace(name);
    if (value !== `i0.${name}`) return value;
    throw new EditError(
      `The key of the probe "${item.name}" reads the field "${name}", and here that name is taken. Rename one of them first.`,
    );
  };
  return patch(property, {
    startWhen: inText(property.startWhen),
    endWhen: inText(property.endWhen),
    key: property.key && substituteInText(property.key, inKey),
    check: inText(property.check),
    max: substituteInCount(property.max, replace),
    within: substituteInCount(property.within, replace),
  }) as T;
}

export function substituteInProperty<T extends Property>(
  model: Model,
  module: Module,
  item: T,
  replace: Substitute,
): T {
  return substituteInPropertyWithIndices(model, module, item, outsideIndices(item, replace));
}
