// Checks that no module contains itself, and that the flattened model is not too large.
import { MAX_FLAT_NODES } from '../elaborate/limits';
import { cycleThrough, hasCycle, stronglyConnected } from '../graph/components';
import { mustGet } from '../model/maps';
import type { Model, Module } from '../model/model';
import { grouped, suggestion } from '../model/names';
import type { Problems } from './problems';

const MAX_DEPTH = 100;

interface Extent {
  readonly nodes: number;
  readonly depth: number;
}

/** Checks what must hold before the model is flattened: that doing so ends, and soon. */
export function checkHierarchy(model: Model, top: Module, problems: Problems): void {
  const modules = new Map(model.modules.map((module) => [module.name, module]));
  const childrenOf = (module: Module): Module[] =>
    module.nodes.flatMap((node) => (node.kind === 'instance' ? (modules.get(node.module as string) ?? []) : []));
  const extents = new Map<Module, Extent>();

  // A module comes after those that it uses.
  for (const component of stronglyConnected([top], childrenOf)) {
    const module = component[component.length - 1];
    if (hasCycle(component, childrenOf)) {
      reportRecursion(cycleThrough(module, new Set(component), childrenOf), top, problems);
      return;
    }
    const children = childrenOf(module).map((child) => mustGet(extents, child));
    extents.set(module, {
      nodes: children.reduce((sum, { nodes }) => sum + nodes, module.nodes.length),
      depth: 1 + children.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
    });
  }

  // In version 2 the drawing does not tell the number of nodes, so expansion counts them.
  const { nodes, depth } = mustGet(extents, top);
  const excess = excessOf({ nodes: model.version === 1 ? nodes : 0, depth });
  if (excess) problems.error('limit', { module: top.name, instance: '' }, excess);
}

/** Each module of the cycle uses the next, and the last one uses the first. */
function reportRecursion(cycle: readonly Module[], top: Module, problems: Problems): void {
  const [module] = cycle;
  const chain = [...cycle, module].map(({ name }) => name);
  const use = module.nodes.find((node) => node.kind === 'instance' && node.module === chain[1]);
  const place = { module: module.name, instance: module === top ? '' : module.name, node: use?.name };
  problems.error('recursive-module', place, `Module "${module.name}" contains itself: ${chain.join(' → ')}.`);
}

function excessOf({ nodes, depth }: Extent): string | undefined {
  if (depth > MAX_DEPTH) return `Modules are nested ${depth} deep; the limit is ${MAX_DEPTH}.`;
  if (nodes > MAX_FLAT_NODES)
    return `The flattened model has ${grouped(nodes)} nodes; the limit is ${grouped(MAX_FLAT_NODES)}.`;
  return undefined;
}

export function unknownModuleMessage(model: Model, name: unknown): string {
  if (typeof name !== 'string') return 'An instance needs a "module".';
  const known = model.modules.map((module) => module.name);
  return `There is no module "${name}".${suggestion(name, known)}`;
}
