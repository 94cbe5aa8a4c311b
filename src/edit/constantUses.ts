// Where a model reads its constants: in modules, types, bundles and clocks.
import type { BundleMember, DeclaredType, Model, Module } from '../model/model';
import { EditError, moduleNamed, patch, revise } from './change';
import {
  indicesIn,
  namesAskedBy,
  namesInText,
  namesReadIn,
  readersIn,
  substituteInCount,
  substituteInModule,
  substituteInRanges,
  type Substitute,
} from './formulas';
import { indicesOf } from './ranges';

export function reviseValues<T>(
  record: Readonly<Record<string, T>>,
  change: (value: T) => T,
): Readonly<Record<string, T>> {
  const entries = Object.entries(record).map(([name, value]) => [name, change(value)] as const);
  return entries.every(([name, value]) => record[name] === value) ? record : Object.fromEntries(entries);
}

function substituteInType(type: DeclaredType, replace: Substitute): DeclaredType {
  return reviseValues(type, (field) =>
    patch(field, { max: substituteInCount(field.max, replace), bits: substituteInCount(field.bits, replace) }),
  );
}

function substituteInBundle(members: readonly BundleMember[], replace: Substitute): readonly BundleMember[] {
  return revise(members, (member) => substituteInRanges(member, replace));
}

/** Replaces the names that periods and phases read. */
export function substituteInClocks(model: Model, replace: Substitute): Model {
  const clocks =
    model.clocks &&
    revise(model.clocks, (clock) =>
      patch(clock, {
        period: substituteInCount(clock.period, replace),
        phase: substituteInCount(clock.phase, replace),
      }),
    );
  return patch(model, { clocks });
}

/** Leaves the module's parameters alone, and refuses a replacement that one of them would capture. */
function outsideParams({ name: module, params = {} }: Module, replace: Substitute): Substitute {
  return (name) => {
    const value = Object.hasOwn(params, name) ? undefined : replace(name);
    const captured = value && namesInText(value).find((read) => Object.hasOwn(params, read));
    if (captured) throw new EditError(`"${module}" reads "${name}", and has a parameter named "${captured}".`);
    return value;
  };
}

/** Replaces each name that no parameter and no index hides. That is a constant, or else a field. */
export function substituteConstants(model: Model, replace: Substitute): Model {
  const { types, bundles, modules } = model;
  return patch(substituteInClocks(model, outsideParams(moduleNamed(model, model.top), replace)), {
    types: types && reviseValues(types, (type) => substituteInType(type, replace)),
    bundles: bundles && reviseValues(bundles, (members) => substituteInBundle(members, replace)),
    modules: revise(modules, (module) => substituteInModule(model, module, outsideParams(module, replace))),
  });
}

/** What reads a name that no parameter and no index hides, each as in `"q" in "router"` or `the type "flit"`. */
export function readersOfConstant(model: Model, name: string): string[] {
  const reads = (substitution: (replace: Substitute) => unknown): boolean => namesAskedBy(substitution).has(name);
  const seeing = model.modules.filter(({ params = {} }) => !Object.hasOwn(params, name));
  const items = seeing.flatMap((module) =>
    readersIn(module)
      .filter((item) => namesReadIn(model, module, [item]).has(name))
      .map((item) => `"${item.name}" in "${module.name}"`),
  );
  const types = Object.entries(model.types ?? {}).filter(([, type]) => reads((note) => substituteInType(type, note)));
  const bundles = Object.entries(model.bundles ?? {}).filter(([, members]) =>
    reads((note) => substituteInBundle(members, note)),
  );
  const inClocks =
    seeing.some((module) => module.name === model.top) && reads((note) => substituteInClocks(model, note));
  return [
    ...items,
    ...types.map(([type]) => `the type "${type}"`),
    ...bundles.map(([bundle]) => `the bundle "${bundle}"`),
    ...(inClocks ? ['a clock'] : []),
  ];
}

/** The names that a new constant must avoid: it would capture what reads them, or collide with an index. */
export function namesInUse(model: Model): Set<string> {
  const read = namesAskedBy((note) => substituteConstants(model, note));
  const indices = model.modules.flatMap((module) => [...indicesIn(module)]);
  const members = Object.values(model.bundles ?? {}).flat();
  const topParams = Object.keys(moduleNamed(model, model.top).params ?? {});
  return new Set([...read, ...indices, ...members.flatMap(indicesOf), ...topParams]);
}
