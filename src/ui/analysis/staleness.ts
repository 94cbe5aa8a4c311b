// Whether an edit can have changed the result of an analysis.
import { DEFAULT_SEED } from '../../compile/scenario';
import { sameBehaviour } from '../../edit/modules';
import type { Model, Module } from '../../model/model';

/** The parts of a model that a result can depend on. The `circuit` is its nodes, channels, parameters and clocks. */
export type Aspect = 'circuit' | 'assertions' | 'logic delays' | 'seed' | 'technology';

export function sameIn(aspects: readonly Aspect[], a: Model, b: Model): boolean {
  if (a === b) return true;
  if (aspects.includes('seed') && seedOf(a) !== seedOf(b)) return false;
  if (aspects.includes('technology') && !sameTechnology(a, b)) return false;
  return !aspects.includes('circuit') || sameBehaviour(reduced(a, aspects), reduced(b, aspects));
}

function seedOf({ scenario }: Model): number {
  return scenario?.seed ?? DEFAULT_SEED;
}

function sameTechnology(a: Model, b: Model): boolean {
  const figures = ['tick', 'tau', 'window', 'overhead'] as const;
  return figures.every((figure) => a.technology?.[figure] === b.technology?.[figure]);
}

/** Only the modules that the top one uses, without what is not asked about. */
function reduced(model: Model, aspects: readonly Aspect[]): Model {
  const byName = new Map<unknown, Module>(model.modules.map((module) => [module.name, module]));
  const used = new Set<unknown>([model.top]);
  const modules: Module[] = [];
  for (const name of used) {
    const module = byName.get(name);
    if (!module) continue;
    for (const node of module.nodes) if (node.kind === 'instance') used.add(node.module);
    modules.push(reducedModule(module, aspects));
  }
  return { ...model, modules };
}

function reducedModule(module: Module, aspects: readonly Aspect[]): Module {
  let { nodes, channels } = module;
  // Only the RTL reads whether a sink is a port.
  nodes = nodes.map((node) => (node.exposed === undefined ? node : { ...node, exposed: undefined }));
  if (!aspects.includes('logic delays'))
    nodes = nodes.map((node) => (node.logicDelay === undefined ? node : { ...node, logicDelay: undefined }));
  if (!aspects.includes('assertions'))
    channels = channels.map((channel) => (channel.assert ? { ...channel, assert: undefined } : channel));
  return { ...module, nodes, channels };
}
