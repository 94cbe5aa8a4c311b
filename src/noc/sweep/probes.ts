// Which probes a sweep measures. A name without its indices stands for all copies, so that it fits a design of any size.
import { unmarked } from '../../elaborate/twins';
import { findModule, joinPath, type Model, type Module } from '../../model/model';

/** A model that contains itself has no end. */
const MAX_NAMES = 64;
/** In a path, any instance. The endpoints of a generated network have different names, but are measured together. */
const ANY = '*';

/** The paths of a model's probes as they are drawn, without indices, and those of the top module first. */
export function drawnProbes(model: Model): string[] {
  const holders = new Set(model.modules.filter(({ probes = [] }) => probes.length > 0));
  const instancesIn = ({ nodes }: Module): [name: string, module: Module][] =>
    nodes.flatMap((node) => {
      const module = node.kind === 'instance' ? findModule(model, node.module) : undefined;
      return module ? [[unmarked(node.name), module] as [string, Module]] : [];
    });
  for (const holder of holders)
    for (const module of model.modules) if (instancesIn(module).some(([, own]) => own === holder)) holders.add(module);

  const top = findModule(model, model.top);
  const places = top && holders.has(top) ? [{ path: '', module: top }] : [];
  for (const { path, module } of places) {
    for (const [name, inner] of instancesIn(module)) {
      const place = { path: model.generator && path === '' ? ANY : joinPath(path, name), module: inner };
      const isKnown = places.some((other) => other.path === place.path && other.module === inner);
      if (holders.has(inner) && !isKnown && places.length < MAX_NAMES) places.push(place);
    }
  }
  const names = places.flatMap(({ path, module }) => module.probes?.map(({ name }) => joinPath(path, name)) ?? []);
  return [...new Set(names)];
}

/** Whether the probe at `path` is the one with that name, or a copy of it. */
export function isNamed(path: string, name: string): boolean {
  const parts = path.split('.');
  const wanted = name.split('.');
  return (
    parts.length === wanted.length &&
    wanted.every((own, k) => own === ANY || parts[k] === own || parts[k].startsWith(`${own}[`))
  );
}
