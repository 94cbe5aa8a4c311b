// Puts all instances of the expanded modules into one network of primitives.
import type { Expander } from '../elaborate/expand';
import { sourceOfChannel, sourceOfNode, type ExpandedModule } from '../elaborate/expansion';
import { TooLarge } from '../elaborate/limits';
import { withIndices } from '../elaborate/repeat';
import { defaultParams, scopeOf } from '../elaborate/scope';
import type { Params } from '../expr/bind';
import { mustGet } from '../model/maps';
import { joinPath, type Channel, type ModelNode, type Module } from '../model/model';
import type { BoundType } from '../packets/declared';
import type { DescribedSet } from '../packets/sets/described';
import type { PropertyError } from '../primitives/properties';
import { interfaceOf, isPortNode, overlookedProperties, PRIMITIVES } from '../primitives/registry';
import { bindAssertions, type BoundAssertion } from './assertions';
import type { CheckPasses } from './checkPasses';
import { bindClocks, clockChannels, clockNamed, type BoundClock } from './clocks';
import { argumentsOf, configure } from './configure';
import { connectPorts, optionalPortsOf } from './connections';
import { bindTypes, statedType, unknownTypeMessage } from './declaredTypes';
import { unknownModuleMessage } from './hierarchy';
import { receiverOf, senderOf } from './network';
import type { Graph, Instance, Network, NetworkNode, TypedPort } from './network';
import { tieOff } from './openPorts';
import { withOutputQueues } from './outputQueues';
import { channelPlace, nodePlace, type ModulePlace } from './places';
import { pathOf, Problems, type Place } from './problems';
import { Segments } from './segments';
import { protocolAssertions } from './selfTimed';

/** It goes on past faults, so that a half-drawn model still gets its other checks. */
export function flatten(
  expander: Expander,
  top: Module,
  params: Params,
  problems: Problems,
  checks?: CheckPasses,
): Network {
  const expanded = expander.expand(top, params);
  const clocks = bindClocks(expander.model, scopeOf(expander.constants, params), problems);
  return new Flattener(expander, clocks, problems, checks).run(expanded, params);
}

/** Until `finish`, its nodes and instances hold the numbers of segments where they will hold those of channels. */
class Flattener {
  private readonly modules: ReadonlyMap<unknown, Module>;
  /** For each expanded module in use, the channel at each `node.port`. */
  private readonly connections = new Map<ExpandedModule, Map<string, Channel>>();
  private readonly sets = new Map<string, DescribedSet>();
  private readonly instances: Instance[] = [];
  private readonly nodes: NetworkNode[] = [];
  private readonly assertions: BoundAssertion[] = [];
  private readonly declaredTypes: ReadonlyMap<string, BoundType>;
  private readonly typedPorts: TypedPort[] = [];
  private readonly segments = new Segments();

  constructor(
    private readonly expander: Expander,
    private readonly clocks: readonly BoundClock[],
    private readonly problems: Problems,
    private readonly checks?: CheckPasses,
  ) {
    this.modules = new Map(expander.model.modules.map((module) => [module.name, module]));
    this.declaredTypes = bindTypes(expander.model, expander.constants).types;
  }

  run(topModule: ExpandedModule, params: Params): Network {
    const firstClock = this.clocks.length > 0 ? 0 : undefined;
    const top = this.instantiate(topModule, '', params, firstClock);
    const used = new Set([...this.connections.keys()].map(({ drawn }) => drawn));
    for (const module of this.expander.model.modules) if (!used.has(module)) this.checkUnused(module);
    return this.finish(top);
  }

  private finish(top: Instance): Network {
    const { clocks } = this;
    const { channels, channelsByPath, channelOf } = this.segments.finish();
    for (const instance of this.instances) {
      for (const [name, segment] of instance.channels) instance.channels.set(name, channelOf[segment]);
    }
    const nodes = this.nodes.map((node) => ({
      ...node,
      inputs: node.inputs.map((segment) => channelOf[segment]),
      outputs: node.outputs.map((segment) => channelOf[segment]),
    }));
    for (const [index, { inputs, outputs }] of nodes.entries()) {
      for (const channel of inputs) channels[channel].to = index;
      for (const channel of outputs) channels[channel].from = index;
    }
    if (clocks.length > 0) {
      for (const node of nodes)
        if (node.isTieOff) node.clock = neighbourOf({ nodes, channels }, node)?.clock ?? node.clock;
      clockChannels(nodes, channels);
    }
    const drawn = this.assertions.map((bound) => ({ ...bound, channel: mustGet(channelsByPath, pathOf(bound.place)) }));
    const assertions = [...drawn, ...protocolAssertions({ nodes, channels })];
    const typedPorts = this.typedPorts.map((port) => ({ ...port, channel: channelOf[port.channel] }));
    return {
      nodes,
      channels,
      assertions,
      ...this.moduleChecks(this.instances, nodes),
      clocks,
      top,
      version: this.expander.model.version,
      constants: this.expander.constants,
      declaredTypes: this.declaredTypes,
      typedPorts,
      channelsByPath,
    };
  }

  private moduleChecks(
    instances: readonly Instance[],
    nodes: readonly NetworkNode[],
  ): Pick<Network, 'stateAssertions' | 'probes'> {
    const bound = instances.flatMap(
      (instance) =>
        this.checks?.bindModuleChecks(
          instance,
          { module: instance.module.name, instance: instance.path },
          nodes,
          this.problems,
        ) ?? [],
    );
    return {
      stateAssertions: bound.flatMap((own) => own.stateAssertions),
      probes: bound.flatMap((own) => own.probes),
    };
  }

  private instantiate(expanded: ExpandedModule, path: string, params: Params, clock?: number): Instance {
    const module = expanded.plain;
    const where = { module: module.name, instance: path };
    if (!this.connections.has(expanded)) this.connections.set(expanded, connectPorts(expanded, where, this.problems));
    const scope = scopeOf(this.expander.constants, params);
    const instance: Instance = {
      path,
      module,
      expanded,
      params,
      scope,
      clock,
      parts: new Map(),
      channels: new Map(),
      portTypes: new Map(),
    };
    this.instances.push(instance);
    for (const channel of module.channels) {
      instance.channels.set(channel.name, this.segments.add(channelPlace(where, expanded, channel.name)));
      this.assertions.push(...this.assertionsOn(channel, expanded, where, scope));
    }

    const isTop = path === '';
    for (const node of module.nodes) {
      const place = nodePlace(where, expanded, node.name);
      this.addTypedPort(instance, node, place);
      if (node.kind === 'instance') this.addInstance(instance, node, place);
      else if (isTop || !isPortNode(node)) this.addPrimitive(instance, node, place);
    }
    return instance;
  }

  private addTypedPort(instance: Instance, node: ModelNode, place: Place): void {
    const type = this.typeOf(instance.expanded, node, place);
    if (!type) return;
    if (isPortNode(node)) instance.portTypes.set(node.name, type);
    const drawn = this.channelAt(instance, node.name, node.kind === 'output' ? 'i' : 'o');
    if (drawn) this.typedPorts.push({ place, type, channel: mustGet(instance.channels, drawn.name) });
  }

  /** The type that a node states, unless that is unknown or has a fault. */
  private typeOf(expanded: ExpandedModule, node: ModelNode, place: Place): BoundType | undefined {
    const { model } = this.expander;
    const name = statedType(node);
    if (name === undefined) return undefined;
    // A member's type is checked once, with its bundle.
    if (!Object.hasOwn(model.types ?? {}, name) && !sourceOfNode(expanded, node).member)
      this.problems.error('bad-property', { ...place, property: 'type' }, unknownTypeMessage(model, name));
    return this.declaredTypes.get(name);
  }

  private assertionsOn(
    channel: Channel,
    expanded: ExpandedModule,
    where: ModulePlace,
    scope: Params,
  ): BoundAssertion[] {
    if (!channel.assert) return [];
    const own = withIndices(scope, sourceOfChannel(expanded, channel).indices);
    return bindAssertions(channel, channelPlace(where, expanded, channel.name), own, this.problems);
  }

  private addInstance(outer: Instance, node: ModelNode, place: Place): void {
    const params = this.argumentsOf(node, scopeOfNode(outer, node), place);
    const expanded = outer.expanded.children.get(node.name);
    if (!params || !expanded) return;
    const clock = clockNamed(this.clocks, node.clock, outer.clock, place, this.problems);
    const inner = this.instantiate(expanded, joinPath(outer.path, node.name), params, clock);
    outer.parts.set(node.name, inner);
    for (const side of ['inputs', 'outputs'] as const)
      for (const port of interfaceOf(inner.module)[side]) this.joinPort(outer, node.name, inner, side, port);
  }

  private joinPort(outer: Instance, node: string, inner: Instance, side: 'inputs' | 'outputs', port: string): void {
    const insidePort = side === 'inputs' ? 'o' : 'i';
    if (this.channelAt(outer, node, port) || !optionalPortsOf(inner.expanded).has(port)) {
      this.segments.join(this.segmentAt(outer, node, port), this.segmentAt(inner, port, insidePort));
      return;
    }
    const place = nodePlace({ module: inner.module.name, instance: inner.path }, inner.expanded, port);
    const segment = this.segmentAt(inner, port, insidePort);
    this.nodes.push(tieOff(side, segment, { path: pathOf(place), place, clock: inner.clock }));
  }

  private addPrimitive(instance: Instance, node: ModelNode, place: NetworkNode['place']): void {
    const primitive = mustGet(PRIMITIVES, node.kind);
    const config = this.configure(node, scopeOfNode(instance, node), place);
    for (const { property, choice, options } of overlookedProperties(node)) {
      const message = `"${property}" has no effect unless "${choice}" is ${options.join(' or ')}.`;
      this.problems.warning('unused-property', { ...place, property: choice }, message);
    }
    const ports = primitive.ports(node);
    const inputs = ports.inputs.map((port) => this.segmentAt(instance, node.name, port));
    const outputs = ports.outputs.map((port) => this.segmentAt(instance, node.name, port));
    const flows = config ? primitive.flows(config) : [];
    const drawn = {
      path: joinPath(instance.path, node.name),
      place,
      primitive,
      config,
      flows,
      ports,
      inputs,
      outputs,
      clock: clockNamed(this.clocks, node.clock, instance.clock, place, this.problems),
    };
    for (const part of withOutputQueues(drawn, this.nodes.length, this.segments)) {
      instance.parts.set(pathOf({ ...part.place, instance: '' }), this.nodes.length);
      this.nodes.push(part);
    }
  }

  private configure(node: ModelNode, params: Params, place: Place): object | undefined {
    const name = statedType(node);
    const declared = name === undefined ? undefined : this.declaredTypes.get(name);
    // The type's fault has been reported, and a set that needs the type would only add errors that mislead.
    if (name !== undefined && !declared) return undefined;
    const { version } = this.expander.model;
    return configure(node, { params, sets: this.sets, version, declared }, this.reporter(place));
  }

  private channelAt(instance: Instance, node: string, port: string): Channel | undefined {
    return mustGet(this.connections, instance.expanded).get(`${node}.${port}`);
  }

  /** An open port gets a segment of its own. */
  private segmentAt(instance: Instance, node: string, port: string): number {
    const channel = this.channelAt(instance, node, port);
    return channel ? mustGet(instance.channels, channel.name) : this.segments.add();
  }

  /** A module that nothing uses is checked with its default parameters, and its faults are only warnings. */
  private checkUnused(module: Module): void {
    const where = { module: module.name };
    const expanded = this.expandUnused(module);
    if (!expanded) return;
    connectPorts(expanded, where, this.problems);
    const scope = scopeOf(this.expander.constants, defaultParams(module));
    for (const channel of expanded.plain.channels) this.assertionsOn(channel, expanded, where, scope);
    for (const node of expanded.plain.nodes) {
      const place = nodePlace(where, expanded, node.name);
      const own = scopeOfNode({ expanded, scope }, node);
      this.typeOf(expanded, node, place);
      if (node.kind === 'instance') this.argumentsOf(node, own, place);
      else this.configure(node, own, place);
    }
    if (!module.assert && !module.probes) return;
    // Their paths lead into instances, so the module is flattened by itself. Its other faults have been reported.
    const alone = new Flattener(this.expander, this.clocks, new Problems());
    this.checks?.bindModuleChecks(
      alone.instantiate(expanded, '', defaultParams(module)),
      where,
      alone.nodes,
      this.problems,
    );
  }

  private expandUnused(module: Module): ExpandedModule | undefined {
    try {
      return this.expander.expand(module);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      this.problems.warning('limit', error.at ?? { module: module.name }, error.message);
      return undefined;
    }
  }

  /** The parameters inside an instance. Undefined if its module is unknown. */
  private argumentsOf(node: ModelNode, scope: Params, place: Place): Params | undefined {
    const { model } = this.expander;
    const module = this.modules.get(node.module);
    if (module) return argumentsOf(node, module, scope, this.reporter(place));
    this.problems.error('unknown-module', { ...place, property: 'module' }, unknownModuleMessage(model, node.module));
    return undefined;
  }

  private reporter(place: Place): (fault: PropertyError) => void {
    return ({ origin, message }) => this.problems.error('bad-property', { ...place, ...origin }, message);
  }
}

/** What a node's properties can read. */
function scopeOfNode({ expanded, scope }: Pick<Instance, 'expanded' | 'scope'>, node: ModelNode): Params {
  return withIndices(scope, sourceOfNode(expanded, node).indices);
}

/** The node at the other end of a tie-off's one channel. */
function neighbourOf(graph: Graph, { inputs, outputs }: NetworkNode): NetworkNode | undefined {
  return inputs.length > 0 ? senderOf(graph, inputs[0]) : receiverOf(graph, outputs[0]);
}
