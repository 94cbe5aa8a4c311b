// Which module is on show, and in which of its instances.
import { chosenCopy, defaultScope, instanceAtPath, nameOfCopy, NO_INDICES, type Site } from '../../drawing/copies';
import { moduleNamed } from '../../edit/change';
import { findModule, isInstance, joinPath, type Model, type Module } from '../../model/model';

/** What the canvas shows. */
export interface Location {
  readonly module: string;
  /** The instance whose values are shown: empty for the top module, and missing for a module that nothing uses. */
  readonly instance?: string;
}

export function partsOf(path: string): string[] {
  return path === '' ? [] : path.split('.');
}

export function moduleAt(model: Model, path: string): Module | undefined {
  return instanceAtPath(model, path)?.module;
}

/** A module that nothing uses has its own parameters. */
export function siteOf(model: Model, { module: name, instance }: Location): Site {
  const site = instance === undefined ? undefined : instanceAtPath(model, instance);
  if (site?.module.name === name) return site;
  const module = moduleNamed(model, name);
  return { module, scope: defaultScope(model, module) };
}

/** A module, in its instance nearest to the top. Of an array, that is the first copy. */
export function locate(model: Model, module: string): Location {
  const paths = new Map<unknown, string>([[model.top, '']]);
  for (const path of paths.values()) {
    const site = paths.has(module) ? undefined : instanceAtPath(model, path);
    if (!site) continue;
    for (const node of site.module.nodes) {
      if (!isInstance(node) || paths.has(node.module)) continue;
      const copy = chosenCopy(node, site.scope, NO_INDICES);
      if (copy.isExact) paths.set(node.module, joinPath(path, nameOfCopy(node, copy)));
    }
  }
  return { module, instance: paths.get(module) };
}

/** The nearest thing to `wanted` that exists, as after an edit that renamed or removed something. */
export function resolve(model: Model, wanted: Location): Location {
  const there = wanted.instance === undefined ? undefined : moduleAt(model, wanted.instance);
  if (there?.name === wanted.module) return wanted;
  if (!findModule(model, wanted.module)) return there ? { ...wanted, module: there.name } : locate(model, model.top);
  const found = locate(model, wanted.module);
  return found.instance === wanted.instance ? wanted : found;
}

/** The location in `after` of a module that an edit of `before` has renamed. A module keeps its place in the list. */
export function followRename(before: Model, after: Model, location: Location): Location {
  if (findModule(after, location.module) || before.modules.length !== after.modules.length) return location;
  const renamed = after.modules[before.modules.findIndex(({ name }) => name === location.module)];
  return renamed ? { ...location, module: renamed.name } : location;
}

/** A path as the instance that holds the thing, and the thing's name there. */
export function splitPath(path: string): [instance: string, name: string] {
  const dot = path.lastIndexOf('.');
  return [path.slice(0, Math.max(0, dot)), path.slice(dot + 1)];
}
