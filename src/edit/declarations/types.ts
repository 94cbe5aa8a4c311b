// Edits of a model's declared types and of their fields. Renaming a field or a label is in vocabulary.ts.
import { unmarked } from '../../elaborate/twins';
import { isIdentifier } from '../../expr/tokens';
import type { DeclaredField, DeclaredType, Model, ModelNode } from '../../model/model';
import { freshName } from '../../model/names';
import { EditError, nonEmpty, patch, revise } from '../change';
import { withNode } from '../nodes';
import type { TypeProposal } from './inferredType';
import { checkDeclaredName, declared, renameKey, reviseValues, shiftKey, withoutKey } from './records';
import { nodeUse, refuseIfUsed, type Remarked, type Use } from './uses';

export function freeTypeName({ types = {} }: Model, wanted: string): string {
  return freshName(wanted, new Set(Object.keys(types)));
}

export function addType(model: Model, name: string, type: DeclaredType = {}): Model {
  checkDeclaredName('type', name, Object.keys(model.types ?? {}));
  return { ...model, version: 2, types: { ...model.types, [name]: type } };
}

export function withType(model: Model, name: string, change: (type: DeclaredType) => DeclaredType): Model {
  const old = declared('type', model.types, name);
  const type = change(old);
  return type === old ? model : { ...model, types: { ...model.types, [name]: type } };
}

export function shiftType(model: Model, name: string, by: 1 | -1): Model {
  return patch(model, { types: model.types && shiftKey(model.types, name, by) });
}

export function usesOfType({ modules, bundles = {} }: Model, name: string): Use[] {
  const nodes = modules.flatMap((module) =>
    module.nodes.filter(({ type }) => type === name).map((node) => nodeUse(module.name, node.name)),
  );
  const holders = Object.entries(bundles).filter(([, members]) => members.some(({ type }) => type === name));
  return [...nodes, ...holders.map(([bundle]) => ({ label: `the bundle "${bundle}"` }))];
}

export function mapNodes(model: Model, change: (node: ModelNode) => ModelNode): Model {
  return patch(model, {
    modules: revise(model.modules, (module) => patch(module, { nodes: revise(module.nodes, change) })),
  });
}

export function renameType(model: Model, old: string, name: string): Model {
  if (name === old) return model;
  const { types = {}, bundles } = model;
  declared('type', types, old);
  checkDeclaredName('type', name, Object.keys(types));
  const stated = mapNodes(model, (node) => (node.type === old ? { ...node, type: name } : node));
  return patch(stated, {
    types: renameKey(types, old, name),
    bundles:
      bundles &&
      reviseValues(bundles, (members) =>
        revise(members, (member) => (member.type === old ? { ...member, type: name } : member)),
      ),
  });
}

export function removeType(model: Model, name: string): Model {
  refuseIfUsed(name, usesOfType(model, name));
  return patch(model, { types: nonEmpty(withoutKey(model.types ?? {}, name)) });
}

export function addField(model: Model, type: string): Model {
  return withType(model, type, (fields) => {
    const name = freshName('field', new Set(Object.keys({ ...fields, ...model.constants })));
    return { ...fields, [name]: { bits: 8 } };
  });
}

export function setField(model: Model, type: string, name: string, form: DeclaredField): Model {
  return withType(model, type, (fields) => {
    const old = declared('field', fields, name);
    return JSON.stringify(old) === JSON.stringify(form) ? fields : { ...fields, [name]: form };
  });
}

export function shiftField(model: Model, type: string, name: string, by: 1 | -1): Model {
  return withType(model, type, (fields) => shiftKey(fields, name, by));
}

export function withLabels(
  model: Model,
  type: string,
  field: string,
  change: (labels: readonly string[]) => readonly string[],
): Model {
  const { labels = [] } = declared('field', declared('type', model.types, type), field);
  const changed = change(labels);
  if (changed.length === 0) throw new EditError('A field of labels needs at least one.');
  return setField(model, type, field, { labels: changed });
}

/** Gives a port or a source the type that was proposed for it. */
export function takeType(model: Model, module: string, node: string, proposal: TypeProposal): Remarked {
  if ('refusal' in proposal) throw new EditError(proposal.refusal);
  const stem = unmarked(node);
  const wanted = `${stem}_packet`;
  const name = proposal.equal ?? freeTypeName(model, isIdentifier(wanted) ? wanted : 'packet');
  const withDeclaration = proposal.equal ? model : addType(model, name, proposal.type);
  const remarks = [`"${stem}" has the ${proposal.equal ? '' : 'new '}type "${name}".`];
  if (proposal.isPartial) remarks.push('The model has errors, so it may not hold all the packets that are to come.');
  return { model: withNode(withDeclaration, module, node, () => ({ type: name })), remarks };
}
