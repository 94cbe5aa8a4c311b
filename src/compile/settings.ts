// Values that a command or a sweep sets in place of the model's own.
import { defaultConstants, defaultParams } from '../elaborate/scope';
import type { Params } from '../expr/bind';
import { InputError } from '../model/errors';
import { findModule, type Model, type Module } from '../model/model';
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

/** The model with these values as its own. */
export function withSettings(model: Model, settings: Settings = {}): Model {
  const top = findModule(model, model.top);
  if (!top || Object.keys(settings).length === 0) return model;
  const { constants, params } = valuesWith(model, top, settings);
  const stated = (values: Params): Record<string, number> =>
    Object.fromEntries(Array.from(values, ([name, value]) => [name, Number(value)]));
  const modules = model.modules.map((module) =>
    module === top && top.params ? { ...top, params: stated(params) } : module,
  );
  return { ...model, ...(model.constants && { constants: stated(constants) }), modules };
}
