import type { Params } from '../expr/bind';
import { Partition } from '../graph/partition';
import { joinPath, type Channel, type Model, type ModelNode, type Module } from '../model/model';
import type { DescribedSet } from '../packets/sets/described';
import type { PropertyError } from '../primitives/properties';
import { interfaceOf, isPortNode, overlookedProperties, PRIMITIVES } from '../primitives/registry';
import { bindAssertions, type BoundAssertion } from './assertions';
import { bindClocks, clockChannels, clockNamed, type BoundClock } from './clocks';
import { argumentsOf, configure, defaultParams } from './configure';
import { unknownModuleMessage } from './hierarchy';
import type { Instance, Network, NetworkChannel, NetworkNode } from './network';
import { pathOf, type Place, type Problems } from './problems';
import { protocolAssertions } from './selfTimed';
import { connectPorts } from './structure';

/** Expands every instance. It goes on past faults, so that a half-drawn model still gets its other checks. */
export function flatten(model: Model, topParams: Params, problems: Problems): Network {
  return new Flattener(model, problems).run(topParams);
}

class Flattener {
  private readonly modules: ReadonlyMap<string, Module>;
  private readonly connections = new Map<Module, Map<string, Channel>>();
  private readonly sets = new Map<string, DescribedSet>();
  private readonly instances: Instance[] = [];
  private readonly nodes: NetworkNode[] = [];
  private readonly assertions: BoundAssertion[] = [];
  /** Until the end, channels are numbered as segments: one for each drawn channel of each instance, or open port. */
  private readonly segments: (Place | undefined)[] = [];
  private clocks: readonly BoundClock[] = [];
  private readonly joined = new Partition<number>();

  constructor(
    private readonly model: Model,
    private readonly problems: Problems,
  ) {
    this.modules = new Map(model.modules.map((module) => [module.name, module]));
  }

  run(topParams: Params): Network {
    const clocks = (this.clocks = bindClocks(this.model, topParams, this.problems));
    const top = this.expand(this.modules.get(this.model.top)!, '', topParams, clocks.length > 0 ? 0 : undefined);
    for (const module of this.model.modules) if (!this.connections.has(module)) this.checkUnused(module);

    const channels: NetworkChannel[] = [];
    const channelsByPath = new Map<string, number>();
    const indexOfLeader = new Map<number, number>();
    const indices = this.segments.map((place, segment) => {
      const leader = this.joined.leader(segment);
      if (!indexOfLeader.has(leader)) indexOfLeader.set(leader, channels.push({ places: [] }) - 1);
      const index = indexOfLeader.get(leader)!;
      if (place) {
        channels[index].places.push(place);
        channelsByPath.set(pathOf(place), index);
      }
      return index;
    });
    for (const instance of this.instances) {
      for (const [name, segment] of instance.channels) instance.channels.set(name, indices[segment]);
    }
    const nodes = this.nodes.map((node, index) => {
      const [inputs, outputs] = [node.inputs, node.outputs].map((segments) =>
        segments.map((segment) => indices[segment]),
      );
      for (const channel of inputs) channels[channel].to = index;
      for (const channel of outputs) channels[channel].from = index;
      return { ...node, inputs, outputs };
    });
    const drawn = this.assertions.map((bound) => ({
      ...bound,
      channel: channelsByPath.get(pathOf(bound.place))!,
    }));
    const assertions = [...drawn, ...protocolAssertions({ nodes, channels })];
    if (clocks.length > 0) clockChannels(nodes, channels);
    return { nodes, channels, assertions, clocks, top, channelsByPath };
  }

  private expand(module: Module, path: string, params: Params, clock?: number): Instance {
    const scope = { module: module.name, instance: path };
    if (!this.connections.has(module))
      this.connections.set(module, connectPorts(this.model, module, scope, this.problems));
    const instance: Instance = { path, module, params, clock, parts: new Map(), channels: new Map() };
    this.instances.push(instance);
    for (const channel of module.channels) {
      instance.channels.set(
        channel.name,
        this.segments.push({ module: module.name, instance: path, channel: channel.name }) - 1,
      );
      this.assertions.push(...bindAssertions(channel, scope, params, this.problems));
    }

    for (const node of module.nodes) {
      const place = { module: module.name, instance: path, node: node.name };
      if (node.kind === 'instance') this.expandInstance(instance, node, place);
      else if (path === '' || !isPortNode(node)) this.addPrimitive(instance, node, place);
    }
    return instance;
  }

  private expandInstance(outer: Instance, node: ModelNode, place: Place): void {
    const module = this.moduleOf(node, place);
    if (!module) return;
    const params = argumentsOf(node, module, outer.params, this.reporter(place));
    const clock = clockNamed(this.clocks, node.clock, outer.clock, place, this.problems);
    const inner = this.expand(module, joinPath(outer.path, node.name), params, clock);
    outer.parts.set(node.name, inner);
    const { inputs, outputs } = interfaceOf(module);
    for (const port of inputs)
      this.joined.unite(this.segmentAt(outer, node.name, port), this.segmentAt(inner, port, 'o'));
    for (const port of outputs)
      this.joined.unite(this.segmentAt(outer, node.name, port), this.segmentAt(inner, port, 'i'));
  }

  private addPrimitive(instance: Instance, node: ModelNode, place: Place): void {
    const primitive = PRIMITIVES.get(node.kind)!;
    const config = configure(node, instance.params, this.sets, this.reporter(place));
    for (const { property, choice, options } of overlookedProperties(node)) {
      const message = `"${property}" has no effect unless "${choice}" is ${options.join(' or ')}.`;
      this.problems.warning('unused-property', { ...place, property: choice }, message);
    }
    const ports = primitive.ports(node);
    const [inputs, outputs] = [ports.inputs, ports.outputs].map((names) =>
      names.map((port) => this.segmentAt(instance, node.name, port)),
    );
    const flows = config ? primitive.flows(config) : [];
    instance.parts.set(node.name, this.nodes.length);
    this.nodes.push({
      path: joinPath(instance.path, node.name),
      place,
      primitive,
      config,
      flows,
      ports,
      inputs,
      outputs,
      clock: clockNamed(this.clocks, node.clock, instance.clock, place, this.problems),
    });
  }

  private segmentAt(instance: Instance, node: string, port: string): number {
    const channel = this.connections.get(instance.module)!.get(`${node}.${port}`);
    return channel ? instance.channels.get(channel.name)! : this.segments.push(undefined) - 1;
  }

  private checkUnused(module: Module): void {
    connectPorts(this.model, module, { module: module.name }, this.problems);
    const params = defaultParams(module);
    for (const channel of module.channels) bindAssertions(channel, { module: module.name }, params, this.problems);
    for (const node of module.nodes) {
      const place = { module: module.name, node: node.name };
      const inner = node.kind === 'instance' && this.moduleOf(node, place);
      if (inner) argumentsOf(node, inner, params, this.reporter(place));
      else if (node.kind !== 'instance') configure(node, params, this.sets, this.reporter(place));
    }
  }

  private moduleOf(node: ModelNode, place: Place): Module | undefined {
    const module = this.modules.get(node.module as string);
    if (!module)
      this.problems.error(
        'unknown-module',
        { ...place, property: 'module' },
        unknownModuleMessage(this.model, node.module),
      );
    return module;
  }

  private reporter(place: Place): (fault: PropertyError) => void {
    return ({ origin, message }) => this.problems.error('bad-property', { ...place, ...origin }, message);
  }
}
