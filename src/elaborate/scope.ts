// What a module's expressions can read: the model's constants, and its own parameters.
import type { Params } from '../expr/bind';
import type { Model, Module } from '../model/model';

function asParams(values: Readonly<Record<string, number>> = {}): Map<string, bigint> {
  return new Map(Object.entries(values).map(([name, value]) => [name, BigInt(value)]));
}

export function defaultConstants(model: Model): Map<string, bigint> {
  return asParams(model.constants);
}

export function defaultParams(module: Module): Map<string, bigint> {
  return asParams(module.params);
}

/** A parameter hides a constant of the same name. */
export function scopeOf(constants: Params, params: Params): Params {
  return constants.size === 0 ? params : new Map([...constants, ...params]);
}
