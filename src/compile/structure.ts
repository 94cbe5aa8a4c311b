// Checks that names tell things apart.
import { isArray, isConditional } from '../elaborate/repeat';
import { findModule, type Model, type Repeatable } from '../model/model';
import { nameFault, suggestion } from '../model/names';
import type { Place, Problems } from './problems';

type Named = Repeatable & { readonly name: string };

/** Names that cannot tell things apart. Nothing else can be checked, or drawn, until they are mended. */
export function checkNames(model: Model, problems: Problems): void {
  const check = (what: string, items: readonly Named[], placeOf: (name: string) => Place): void => {
    const seen = new Set<string>();
    for (const item of items) {
      const { name } = item;
      // Whether a copy or a conditional item clashes shows only in expansion.
      const isSingle = !isArray(item) && !isConditional(item);
      const fault = isSingle && seen.has(name) ? `Two ${what}s are named "${name}".` : nameFault(name);
      if (fault) problems.error('bad-name', placeOf(name), fault);
      if (isSingle) seen.add(name);
    }
  };
  check('module', model.modules, (module) => ({ module, instance: '' }));
  for (const { name: module, nodes, channels } of model.modules) {
    const instance = module === model.top ? '' : module;
    check('node', nodes, (node) => ({ module, instance, node }));
    check('channel', channels, (channel) => ({ module, instance, channel }));
  }
  if (!findModule(model, model.top)) {
    const hint = suggestion(
      model.top,
      model.modules.map(({ name }) => name),
    );
    problems.error(
      'unknown-module',
      { module: model.top, instance: '' },
      `The top module "${model.top}" does not exist.${hint}`,
    );
  }
}
