import { cycleThrough, hasCycle, stronglyConnected } from '../graph/components';
import type { Model, Module } from '../model/model';
import { grouped, suggestion } from '../model/names';
import type { Problems } from './problems';

export const MAX_FLAT_NODES = 500_000;
const MAX_DEPTH = 100;

/** Checks what must hold before the model is flattened: that doing so ends, and soon. */
export function checkHierarchy(model: Model, problems: Problems): void {
  const modules = new Map(model.modules.map((module) => [module.name, module]));
  const childrenOf = (module: Module): Module[] =>
    module.nodes.flatMap((node) => (node.kind === 'instance' ? (modules.get(node.module as string) ?? []) : []));
  const top = modules.get(model.top)!;
  const sizes = new Map<Module, { nodes: number; depth: number }>();

  for (const component of stronglyConnected([top], childrenOf)) {
    const module = component[component.length - 1];
    if (hasCycle(component, childrenOf)) {
      const chain = [...cycleThrough(module, new Set(component), childrenOf), module].map(({ name }) => name);
      const node = module.nodes.find(
        (candidate) => candidate.kind === 'instance' && candidate.module === chain[1],
      )!.name;
      const place = { module: module.name, instance: module === top ? '' : module.name, node };
      return problems.error(
        'recursive-module',
        place,
        `Module "${module.name}" contains itself: ${chain.join(' → ')}.`,
      );
    }
    const children = childrenOf(module).map((child) => sizes.get(child)!);
    sizes.set(module, {
      nodes: children.reduce((sum, { nodes }) => sum + nodes, module.nodes.length),
      depth: 1 + children.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
    });
  }

  const { nodes, depth } = sizes.get(top)!;
  const place = { module: top.name, instance: '' };
  if (depth > MAX_DEPTH) problems.error('limit', place, `Modules are nested ${depth} deep; the limit is ${MAX_DEPTH}.`);
  else if (nodes > MAX_FLAT_NODES) {
    problems.error(
      'limit',
      place,
      `The flattened model has ${grouped(nodes)} nodes; the limit is ${grouped(MAX_FLAT_NODES)}.`,
    );
  }
}

export function unknownModuleMessage(model: Model, name: unknown): string {
  if (typeof name !== 'string') return 'An instance needs a "module".';
  return `There is no module "${name}".${suggestion(
    name,
    model.modules.map((module) => module.name),
  )}`;
}
