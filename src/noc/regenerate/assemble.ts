// Makes the edits in the new network, and brings along whatever they need from the old one.
import { own } from '../../diff/plain';
import { namesOf, patch, revise, withModule } from '../../edit/change';
import { modulesUsedBy } from '../../edit/nodes';
import { declarationsUsedBy } from '../../edit/pastedDeclarations';
import { argumentsOf, findModule, isInstance, type Model, type ModelNode, type Module } from '../../model/model';
import type { Edit } from './edits';
import { withDifferences } from './tree';
import type { Versions } from './wiring';

export interface Assembled {
  readonly model: Model;
  readonly remarks: readonly string[];
}

export function assemble(models: Versions<Model>, edits: readonly Edit[]): Assembled {
  const merged = withDifferences(
    models.fresh,
    edits.flatMap(({ differences }) => differences),
  );
  const complete = withWhatItNeeds(withoutDeleted(merged, models), models);
  const sized = withNewSizes(complete.model, models);
  return { model: sized.model, remarks: [...complete.remarks, ...sized.remarks] };
}

/** A generated module that the user has deleted comes back only if it is used. */
function withoutDeleted(model: Model, { base, edited }: Versions<Model>): Model {
  const isDeleted = ({ name }: Module): boolean => Boolean(findModule(base, name)) && !findModule(edited, name);
  if (!model.modules.some(isDeleted)) return model;
  const users = model.modules.filter((module) => module.name === model.top || !isDeleted(module));
  const used = modulesUsedBy(
    model,
    users.flatMap(({ nodes }) => nodes),
  );
  return { ...model, modules: model.modules.filter((module) => users.includes(module) || used.includes(module)) };
}

/** The user's modules may need modules and declarations that the generator no longer makes. */
export function withWhatItNeeds(model: Model, { edited, fresh }: Versions<Model>): Assembled {
  const present = namesOf(model.modules);
  const strays = model.modules.flatMap(({ nodes }) => nodes.filter((node) => !present.has(String(node.module))));
  const missing = modulesUsedBy(edited, strays).filter(({ name }) => !present.has(name));
  let result: Model = { ...model, modules: [...model.modules, ...missing] };
  const stay = missing.map(({ name }) => `module ${name}`);
  const theirs = result.modules.filter(({ name }) => !findModule(fresh, name));
  const needed = declarationsUsedBy(edited, theirs);
  for (const list of ['constants', 'types', 'bundles'] as const)
    for (const [name, value] of Object.entries(needed[list] ?? {})) {
      if (own(result[list], name) !== undefined) continue;
      result = { ...result, [list]: { ...result[list], [name]: value } };
      stay.push(`${list.slice(0, -1)} ${name}`);
    }
  return { model: result, remarks: stay.map((what) => `The ${what} stays as it was, because your modules use it.`) };
}

/** A copy of a router or an endpoint knows the network's size by its own parameters, which must follow the new size. */
function withNewSizes(model: Model, { base, fresh }: Versions<Model>): Assembled {
  const remarks: string[] = [];
  const nodesOf = (version: Model): Map<string, ModelNode> =>
    new Map(findModule(version, fresh.top)?.nodes.map((node) => [node.name, node]));
  const oldNodes = nodesOf(base);
  const newNodes = nodesOf(fresh);
  const valuesAt = (version: Model, node?: ModelNode): Record<string, unknown> => ({
    ...findModule(version, node?.module)?.params,
    ...(node && argumentsOf(node)),
  });
  const resize = (node: ModelNode): ModelNode => {
    if (!isInstance(node) || node.module === (newNodes.get(node.name) ?? node).module) return node;
    const mine = valuesAt(model, node);
    const old = valuesAt(base, oldNodes.get(node.name));
    const outdated = Object.entries(valuesAt(fresh, newNodes.get(node.name))).filter(
      ([name, value]) => Object.hasOwn(mine, name) && mine[name] === old[name] && mine[name] !== value,
    );
    if (outdated.length === 0) return node;
    const values = outdated.map(([name, value]) => `${name} = ${String(value)}`).join(', ');
    remarks.push(`${node.name} has your module ${String(node.module)}, and now gives it ${values}.`);
    return patch(node, { args: { ...argumentsOf(node), ...Object.fromEntries(outdated) } });
  };
  return { model: withModule(model, fresh.top, ({ nodes }) => ({ nodes: revise(nodes, resize) })), remarks };
}
