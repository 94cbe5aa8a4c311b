// Edits of a model's constants.
import { findModule, type Expectation, type Model } from '../../model/model';
import { freshName } from '../../model/names';
import { EditError, nonEmpty, patch, revise } from '../change';
import { readersOfConstant, substituteConstants } from '../constantUses';
import { indicesIn } from '../formulas';
import { indicesOf } from '../ranges';
import { fieldsOf } from './fieldNames';
import { checkDeclaredName, declared, renameKey, shiftKey, withoutKey } from './records';
import { EXPECTATION, machinesOf, refuseIfUsed, type Use } from './uses';

const USUAL_NAMES = ['N', 'M', 'K'];

function checkValue(value: number): void {
  if (!Number.isSafeInteger(value)) throw new EditError("A constant's value is an integer of up to 15 digits.");
}

function isTopParam(model: Model, name: string): boolean {
  return Object.hasOwn(findModule(model, model.top)?.params ?? {}, name);
}

/** By a name that no constant may have: why not. */
function reservedNames(model: Model): Map<string, string> {
  const reasons = new Map<string, string>();
  for (const [field, { label }] of fieldsOf(model)) reasons.set(field, `is a field of packets, at ${label}`);
  for (const { vars, use } of machinesOf(model)) {
    for (const name of ['state', ...Object.keys(vars)]) reasons.set(name, `belongs to the machine ${use.label}`);
  }
  for (const module of model.modules) {
    for (const index of indicesIn(module)) reasons.set(index, `is an index in "${module.name}"`);
  }
  for (const [bundle, members] of Object.entries(model.bundles ?? {})) {
    for (const index of members.flatMap(indicesOf)) reasons.set(index, `is an index in the bundle "${bundle}"`);
  }
  for (const param of Object.keys(findModule(model, model.top)?.params ?? {}))
    reasons.set(param, `is a parameter of "${model.top}", which would hide the constant`);
  return reasons;
}

function checkName(model: Model, name: string): void {
  checkDeclaredName('constant', name, Object.keys(model.constants ?? {}));
  const reason = reservedNames(model).get(name);
  if (reason) throw new EditError(`"${name}" ${reason}.`);
}

/** A name that `addConstant` takes and that no parameter hides: `wanted` or one like it, or else N, M or K. */
export function freeConstantName(model: Model, wanted?: string): string {
  const params = model.modules.flatMap((module) => Object.keys(module.params ?? {}));
  const taken = new Set([...Object.keys(model.constants ?? {}), ...reservedNames(model).keys(), ...params]);
  return freshName(wanted ?? USUAL_NAMES.find((name) => !taken.has(name)) ?? 'N', taken);
}

/** Refuses the name of another constant, of an index, of a field, or of a parameter of the top module. */
export function addConstant(model: Model, name: string, value: number): Model {
  checkName(model, name);
  checkValue(value);
  return { ...model, version: 2, constants: { ...model.constants, [name]: value } };
}

export function setConstant(model: Model, name: string, value: number): Model {
  checkValue(value);
  if (declared('constant', model.constants, name) === value) return model;
  return { ...model, constants: { ...model.constants, [name]: value } };
}

export function shiftConstant(model: Model, name: string, by: 1 | -1): Model {
  return patch(model, { constants: model.constants && shiftKey(model.constants, name, by) });
}

export function usesOfConstant(model: Model, name: string): Use[] {
  const readers = readersOfConstant(model, name).map((label) => ({ label }));
  const isSet = !isTopParam(model, name) && model.expect?.some(({ set = {} }) => Object.hasOwn(set, name));
  return isSet ? [...readers, EXPECTATION] : readers;
}

export function renameConstant(model: Model, old: string, name: string): Model {
  if (name === old) return model;
  declared('constant', model.constants, old);
  checkName(model, name);
  const renamed = substituteConstants(model, (read) => (read === old ? name : undefined));
  const follow = (expectation: Expectation): Expectation => {
    const { set } = expectation;
    if (!set || !Object.hasOwn(set, old)) return expectation;
    // A name that is both sets the constant and the parameter, and both must stay set.
    return { ...expectation, set: isTopParam(model, old) ? { ...set, [name]: set[old] } : renameKey(set, old, name) };
  };
  return patch(renamed, {
    constants: renameKey(model.constants ?? {}, old, name),
    expect: model.expect && revise(model.expect, follow),
  });
}

export function removeConstant(model: Model, name: string): Model {
  refuseIfUsed(name, usesOfConstant(model, name));
  return patch(model, { constants: nonEmpty(withoutKey(model.constants ?? {}, name)) });
}
