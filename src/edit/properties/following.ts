// Assertions on state and probes name things by paths from their own module, with formulas for subscripts.
import { mapPathSubscripts, mapWrittenPaths, describeProperty, PROPERTY_LISTS } from '../../elaborate/writtenPaths';
import type { Property, WrittenPath } from '../../elaborate/writtenPaths';
import { isIdentifier } from '../../expr/tokens';
import type { Model, Module } from '../../model/model';
import { EditError, patch, revise } from '../change';
import { pathExists, readPath, writePath, type PathKind, type PathStep } from '../pathSteps';

/** Gives the number that stands for a formula among the indices of a step. */
export type StandIn = (formula: string) => number;

/** Far below the indices of any real array. */
const FIRST_STAND_IN = -1_000_000_001;

export function kindOf({ reads }: WrittenPath): PathKind {
  return reads === undefined ? 'channel' : 'node';
}

/** Edits only move, add and drop a step's indices, so a number can stand in for each formula meanwhile. */
function standIns(): { standIn: StandIn; restore(path: string): string } {
  const formulas: string[] = [];
  return {
    standIn: (formula) => FIRST_STAND_IN - (formulas.push(formula) - 1),
    restore: (path) => mapPathSubscripts(path, (text) => formulas[FIRST_STAND_IN - Number(text)] ?? text),
  };
}

/** The steps of a path from `module`. A name such as `q[k]` or `bus[7:0]` is first taken literally. */
export function stepsOf(model: Model, module: Module, written: WrittenPath, standIn = standIns().standIn): PathStep[] {
  const kind = kindOf(written);
  if (pathExists(model, written.path, kind, module)) return readPath(model, written.path, kind, module);
  const numbered = mapPathSubscripts(written.path, (text) => (/^[-\d:]+$/.test(text) ? text : String(standIn(text))));
  return readPath(model, numbered, kind, module);
}

/** Rewrites the paths of a property, which lead from `module` of `model`. */
export function followProperty<T extends Property>(
  model: Model,
  module: Module,
  property: T,
  rename: (steps: readonly PathStep[], standIn: StandIn) => readonly PathStep[],
): T {
  return mapWrittenPaths(property, (written) => {
    const { standIn, restore } = standIns();
    const steps = stepsOf(model, module, written, standIn);
    const renamed = rename(steps, standIn);
    if (writePath(renamed) === writePath(steps)) return written;
    if (written.reads !== undefined) checkWords(property, renamed, steps);
    return { ...written, path: restore(writePath(renamed)) };
  });
}

/** In a condition, a name that is no word would read as something else. */
function checkWords(property: Property, steps: readonly PathStep[], old: readonly PathStep[]): void {
  for (const step of steps.filter(({ name }) => !old.some((other) => other.name === name))) {
    const name = writePath([{ ...step, indices: [] }]);
    if (!isIdentifier(name.replace(/(\[\d+\])+$/, '')))
      throw new EditError(
        `"${name}" cannot stand in ${describeProperty(property)}. Choose a word of letters, digits and _, and no keyword.`,
      );
  }
}

/** Gives the module itself if nothing changes. */
export function mapProperties(module: Module, change: <T extends Property>(property: T) => T): Module {
  const lists = PROPERTY_LISTS.map((list) => [list, module[list] && revise<Property>(module[list], change)]);
  return patch(module, Object.fromEntries(lists));
}
