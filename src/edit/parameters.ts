// Edits of a module's parameters, and of the arguments that its instances give them.
import { isIdentifier } from '../expr/tokens';
import { argumentsOf, type Count, type Model, type Module } from '../model/model';
import { checkStorable, EditError, moduleNamed, nonEmpty, patch, revise, withModule } from './change';
import { substituteInClocks } from './constantUses';
import { indicesIn, namesReadIn, readersIn, substituteInModule } from './formulas';
import { mapInstances } from './modules';
import { withNode } from './nodes';

function checkParamName(module: Module, name: string): void {
  if (!isIdentifier(name))
    throw new EditError("A parameter's name is a word of letters, digits and _, and no keyword.");
  if (Object.hasOwn(module.params ?? {}, name)) throw new EditError(`Another parameter is already named "${name}".`);
  if (indicesIn(module).has(name)) throw new EditError(`"${name}" is an index of an array in this module.`);
}

export function setParam(model: Model, module: string, name: string, value: number): Model {
  const host = moduleNamed(model, module);
  if (!Object.hasOwn(host.params ?? {}, name)) checkParamName(host, name);
  if (!Number.isSafeInteger(value)) throw new EditError("A parameter's value is an integer of up to 15 digits.");
  return withModule(model, module, ({ params = {} }) =>
    Object.hasOwn(params, name) && params[name] === value ? {} : { params: { ...params, [name]: value } },
  );
}

function renameKey<T>(
  record: Readonly<Record<string, T>> | undefined,
  old: string,
  name?: string,
): Readonly<Record<string, T>> | undefined {
  if (!record || !Object.hasOwn(record, old)) return record;
  const entries = Object.entries(record).flatMap(([key, value]) => {
    const kept = key === old ? name : key;
    return kept === undefined ? [] : [[kept, value] as const];
  });
  return nonEmpty(Object.fromEntries(entries));
}

/** Renames or, without a name, removes a parameter wherever it is given a value. */
function changeParam(model: Model, module: string, old: string, name?: string): Model {
  const declared = withModule(model, module, ({ params }) => ({ params: renameKey(params, old, name) }));
  const given = mapInstances(declared, module, (instance) => ({ args: renameKey(argumentsOf(instance), old, name) }));
  if (module !== model.top || !model.expect) return given;
  return patch(given, {
    expect: revise(model.expect, (expectation) => patch(expectation, { set: renameKey(expectation.set, old, name) })),
  });
}

export function renameParam(model: Model, module: string, old: string, name: string): Model {
  if (name === old) return model;
  const host = moduleNamed(model, module);
  checkParamName(host, name);
  if (namesReadIn(model, host).has(name)) throw new EditError(`An expression in this module already uses "${name}".`);
  const renamed = (read: string): string | undefined => (read === old ? name : undefined);
  const clocked = module === model.top ? substituteInClocks(model, renamed) : model;
  const substituted = withModule(clocked, module, () => substituteInModule(model, host, renamed));
  return changeParam(substituted, module, old, name);
}

export function removeParam(model: Model, module: string, name: string): Model {
  const host = moduleNamed(model, module);
  const reader = readersIn(host).find((item) => namesReadIn(model, host, [item]).has(name));
  if (reader) throw new EditError(`"${reader.name}" still uses "${name}".`);
  if (module === model.top && substituteInClocks(model, (read) => (read === name ? '0' : undefined)) !== model)
    throw new EditError(`A clock still uses "${name}".`);
  return changeParam(model, module, name);
}

/** Gives an instance an argument, or with undefined lets the default apply. */
export function setArgument(model: Model, module: string, node: string, name: string, value: Count | undefined): Model {
  checkStorable(value);
  return withNode(model, module, node, (instance) => {
    const old = argumentsOf(instance);
    if (value === undefined) return { args: renameKey(old, name) };
    return { args: old?.[name] === value ? old : { ...old, [name]: value } };
  });
}
