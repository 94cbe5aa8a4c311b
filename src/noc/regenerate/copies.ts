// A module of the user's that stands in for a generated one stays as it is, and so misses what the new settings change.
import { modulesUsedBy } from '../../edit/nodes';
import { appendTo } from '../../model/maps';
import { findModule, isInstance, type Model, type ModelNode } from '../../model/model';
import { PLACEMENT } from './edits';
import { differencesOf, partAt, treeOf } from './tree';
import type { Versions } from './wiring';
import { listed } from './words';

const nodesOf = (model: Model, module: string): Map<string, ModelNode> =>
  new Map(findModule(model, module)?.nodes.map((node) => [node.name, node]));

export function notesOnCopies(model: Model, { base, fresh }: Versions<Model>): string[] {
  const oldTree = treeOf(base);
  const newTree = treeOf(fresh);
  const changesTo = (old: string, name: string): string[] => {
    const differences = [...differencesOf(partAt(oldTree, ['modules', old]), partAt(newTree, ['modules', name]))];
    const real = differences.filter(({ path }) => path.length > 1 && !PLACEMENT.includes(path[2]));
    const items = (list: string): string[] => [
      ...new Set(real.filter(({ path }) => path[0] === list).map(({ path }) => path[1])),
    ];
    const changed = items('nodes').length > 0 ? items('nodes') : items('channels');
    return changed.length > 0 ? [`${name} (at ${listed(changed)})`] : [];
  };

  const places = new Map<string, string[]>();
  for (const { name: parent, nodes } of model.modules) {
    const oldNodes = nodesOf(base, parent);
    const newNodes = nodesOf(fresh, parent);
    for (const node of nodes.filter(isInstance)) {
      const old = oldNodes.get(node.name);
      const generated = newNodes.get(node.name);
      if (!old || !generated || generated.module === node.module) continue;
      // The generated units that the copy still uses do follow the settings.
      const used = new Set(modulesUsedBy(model, [node]).map(({ name }) => name));
      const missed = modulesUsedBy(fresh, [generated])
        .filter(({ name }) => !used.has(name))
        .flatMap(({ name }) => changesTo(name === generated.module ? String(old.module) : name, name));
      if (missed.length === 0) continue;
      const note = `your module ${String(node.module)} does not get what the new settings change in ${listed(missed)}`;
      appendTo(places, note, parent === fresh.top ? node.name : `${parent}.${node.name}`);
    }
  }
  return [...places].map(([note, names]) => `At ${listed(names)}, ${note}. Make that change in it, or copy again.`);
}
