// Expansion: from drawn modules with arrays and bundles to plain ones. It is pure, and comes before flattening.
import type { Params } from '../expr/bind';
import { getOrCreate, mustGet } from '../model/maps';
import { findModule, type Count, type Model, type ModelNode, type Module } from '../model/model';
import { PropertyError, readCount } from '../primitives/properties';
import { expandMembers } from './bundles';
import { ExpandedChannels } from './channels';
import type { ExpandedModule, Member } from './expansion';
import { Faults } from './faults';
import type { FlatSize } from './limits';
import { ExpandedNodes, type Surroundings } from './nodes';
import { defaultParams, scopeOf } from './scope';
import { shapingParams } from './shaping';

/**
 * Expands the modules of one model, each once for each shape.
 * Expanding throws `TooLarge`, and nothing else: other faults are listed in the result.
 */
export class Expander implements Surroundings {
  /** By the name of a bundle that cannot be expanded: why. */
  readonly bundleFaults = new Map<string, PropertyError>();
  private readonly members = new Map<string, readonly Member[]>();
  private readonly sizes = new Map<ExpandedModule, FlatSize>();
  /** The modules that are being expanded. An instance of one of these is left empty. */
  private readonly open = new Set<Module>();
  private readonly expansions = new Map<Module, Map<string, ExpandedModule>>();
  private readonly shapingParamsOf: (module: Module) => readonly string[];

  constructor(
    readonly model: Model,
    readonly constants: Params,
  ) {
    this.shapingParamsOf = model.version === 1 ? () => [] : shapingParams(model);
    if (model.version === 1) this.takeAsDrawn();
    for (const [name, declared] of Object.entries(model.bundles ?? {})) {
      try {
        this.members.set(name, expandMembers(declared, constants));
      } catch (error) {
        if (!(error instanceof PropertyError)) throw error;
        this.bundleFaults.set(name, error);
      }
    }
  }

  /** `params` has a value for each of the module's parameters. */
  expand(module: Module, params: Params = defaultParams(module)): ExpandedModule {
    const shaping = this.shapingParamsOf(module);
    const shape = new Map([...params].filter(([name]) => shaping.includes(name)));
    const key = shaping.map((name) => shape.get(name)).join();
    const byShape = getOrCreate(this.expansions, module, () => new Map<string, ExpandedModule>());
    return getOrCreate(byShape, key, () => this.expandAnew(module, params, shape));
  }

  membersOf(bundle: string): readonly Member[] | undefined {
    return this.members.get(bundle);
  }

  sizeOf(expanded: ExpandedModule): FlatSize {
    return mustGet(this.sizes, expanded);
  }

  childOf(instance: ModelNode, scope: Params): ExpandedModule | undefined {
    const module = findModule(this.model, instance.module);
    if (!module || this.open.has(module)) return undefined;
    const params = defaultParams(module);
    const args = (instance.args ?? {}) as Record<string, Count>;
    for (const name of this.shapingParamsOf(module)) {
      if (Object.hasOwn(args, name)) params.set(name, readCount(args[name], scope, { property: `args.${name}` }));
    }
    return this.expand(module, params);
  }

  private expandAnew(drawn: Module, params: Params, shape: Params): ExpandedModule {
    const scope = scopeOf(this.constants, params);
    const faults = new Faults(drawn.name);
    const nodes = this.whileOpen(drawn, () => new ExpandedNodes(drawn, scope, this, faults));
    const channels = new ExpandedChannels(this.model, drawn, scope, nodes, faults);
    const expanded = {
      drawn,
      plain: { ...drawn, nodes: [...nodes.plain.values()], channels: [...channels.plain.values()] },
      shape,
      nodeSources: nodes.sources,
      channelSources: channels.sources,
      bundlePorts: nodes.bundlePorts,
      children: nodes.children,
      faults: faults.list,
      isWhole: faults.list.length === 0 && nodes.broken.size === 0,
    };
    this.sizes.set(expanded, { nodes: nodes.flatNodes, channels: channels.flatChannels });
    return expanded;
  }

  private whileOpen<T>(module: Module, work: () => T): T {
    this.open.add(module);
    try {
      return work();
    } finally {
      this.open.delete(module);
    }
  }

  /** In version 1 there is nothing to expand, and `[` and `:` in an end are letters like any other. */
  private takeAsDrawn(): void {
    const none = new Map<string, never>();
    const unchanged = { shape: none, nodeSources: none, channelSources: none, bundlePorts: none };
    const all = this.model.modules.map((drawn) => {
      const children = new Map<string, ExpandedModule>();
      return { drawn, plain: drawn, ...unchanged, children, faults: [], isWhole: true };
    });
    const byName = new Map<unknown, ExpandedModule>(all.map((expanded) => [expanded.drawn.name, expanded]));
    for (const expanded of all) {
      this.expansions.set(expanded.drawn, new Map([['', expanded]]));
      for (const node of expanded.drawn.nodes) {
        const child = node.kind === 'instance' && byName.get(node.module);
        if (child) expanded.children.set(node.name, child);
      }
    }
  }
}
