// Values that a command or a sweep sets in place of the model's own.
import { defaultConstants, defaultParams } from '../elaborate/scope';
import type { Params } from '../expr/bind';
import { InputError } from '../model/errors';
import type { Model, Module } from '../model/model';
import { suggestion } from '../model/names';
import { unknownParamMessage } from './configure';

/** By name, constants and parameters of the top module. A name that is both sets both. */
export type Settings = Readonly<Record<string, number>>;

export function valuesWith(model: Model, top: Module, settings: Settings): { constants: Params; params: Params } {
  const constants = defaultConstants(model);
  const params = defaultParams(top);
  for (const [name, value] of Object.entries(settings)) {
    const owners = [constants, params].filter((values) => values.has(name));
    if (owners.length === 0) throw new InputError(unknownSettingMessage(model, top, name));
    for (const values of owners) values.set(name, BigInt(value));
  }
  return { constants, params };
}

export function unknownSettingMessage({ constants = {} }: Model, top: Module, name: string): string {
  if (Object.keys(constants).length === 0) return unknownParamMessage(top, name);
  const known = Object.keys({ ...constants, ...top.params });
  const hint = suggestion(name, known) || ` It has ${known.join(', ')}.`;
  return `The model has no constant or parameter "${name}".${hint}`;
}
