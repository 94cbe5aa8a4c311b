// Expands a model's instances into one network of primitives.
import type { Params } from '../expr/bind';
import { mustGet } from '../model/maps';
import { joinPath, type Channel, type Model, type ModelNode, type Module } from '../model/model';
import type { DescribedSet } from '../packets/sets/described';
import type { PropertyError } from '../primitives/properties';
import { interfaceOf, isPortNode, overlookedProperties, PRIMITIVES } from '../primitives/registry';
import { bindAssertions, type BoundAssertion } from './assertions';
import { bindClocks, clockChannels, clockNamed, type BoundClock } from './clocks';
import { argumentsOf, configure, defaultParams } from './configure';
import { unknownModuleMessage } from './hierarchy';
import type { Instance, Network, NetworkNode } from './network';
import { pathOf, type Place, type Problems } from './problems';
import { Segments } from './segments';
import { protocolAssertions } from './selfTimed';
import { connectPorts } from './structure';

/** It goes on past faults, so that a half-drawn model still gets its other checks. */
export function flatten(model: Model, top: Module, params: Params, problems: Problems): Network {
  const clocks = bindClocks(model, params, problems);
  return new Flattener(model, clocks, problems).run(top, params);
}

/** Until `finish`, its nodes and instances hold the numbers of segments where they will hold those of channels. */
class Flattener {
  private readonly modules: ReadonlyMap<string, Module>;
  /** For each module in use, the drawn channel at each `node.port`. */
  private readonly connections = new Map<Module, Map<string, Channel>>();
  private readonly sets = new Map<string, DescribedSet>();
  private readonly instances: Instance[] = [];
  private readonly nodes: NetworkNode[] = [];
  private readonly assertions: BoundAssertion[] = [];
  private readonly segments = new Segments();

  constructor(
    private readonly model: Model,
    private readonly clocks: readonly BoundClock[],
    private readonly problems: Problems,
  ) {
    this.modules = new Map(model.modules.map((module) => [module.name, module]));
  }

  run(topModule: Module, params: Params): Network {
    const firstClock = this.clocks.length > 0 ? 0 : undefined;
    const top = this.expand(topModule, '', params, firstClock);
    for (const module of this.model.modules) if (!this.connections.has(module)) this.checkUnused(module);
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
    if (clocks.length > 0) clockChannels(nodes, channels);
    const drawn = this.assertions.map((bound) => ({ ...bound, channel: mustGet(channelsByPath, pathOf(bound.place)) }));
    const assertions = [...drawn, ...protocolAssertions({ nodes, channels })];
    return { nodes, channels, assertions, clocks, top, channelsByPath };
  }

  private expand(module: Module, path: string, params: Params, clock?: number): Instance {
    const scope = { module: module.name, instance: path };
    if (!this.connections.has(module))
      this.connections.set(module, connectPorts(this.model, module, scope, this.problems));
    const instance: Instance = { path, module, params, clock, parts: new Map(), channels: new Map() };
    this.instances.push(instance);
    for (const channel of module.channels) {
      const segment = this.segments.add({ module: module.name, instance: path, channel: channel.name });
      instance.channels.set(channel.name, segment);
      this.assertions.push(...bindAssertions(channel, scope, params, this.problems));
    }

    const isTop = path === '';
    for (const node of module.nodes) {
      const place = { module: module.name, instance: path, node: node.name };
      if (node.kind === 'instance') this.expandInstance(instance, node, place);
      else if (isTop || !isPortNode(node)) this.addPrimitive(instance, node, place);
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
      this.segments.join(this.segmentAt(outer, node.name, port), this.segmentAt(inner, port, 'o'));
    for (const port of outputs)
      this.segments.join(this.segmentAt(outer, node.name, port), this.segmentAt(inner, port, 'i'));
  }

  private addPrimitive(instance: Instance, node: ModelNode, place: NetworkNode['place']): void {
    const primitive = mustGet(PRIMITIVES, node.kind);
    const config = configure(node, instance.params, this.sets, this.reporter(place));
    for (const { property, choice, options } of overlookedProperties(node)) {
      const message = `"${property}" has no effect unless "${choice}" is ${options.join(' or ')}.`;
      this.problems.warning('unused-property', { ...place, property: choice }, message);
    }
    const ports = primitive.ports(node);
    const inputs = ports.inputs.map((port) => this.segmentAt(instance, node.name, port));
    const outputs = ports.outputs.map((port) => this.segmentAt(instance, node.name, port));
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

  /** An open port gets a segment of its own. */
  private segmentAt(instance: Instance, node: string, port: string): number {
    const channel = mustGet(this.connections, instance.module).get(`${node}.${port}`);
    return channel ? mustGet(instance.channels, channel.name) : this.segments.add();
  }

  /** A module that nothing uses is checked with its default parameters, and its faults are only warnings. */
  private checkUnused(module: Module): void {
    connectPorts(this.model, module, { module: module.name }, this.problems);
    const params = defaultParams(module);
    for (const channel of module.channels) bindAssertions(channel, { module: module.name }, params, this.problems);
    for (const node of module.nodes) {
      const place = { module: module.name, node: node.name };
      if (node.kind === 'instance') {
        const inner = this.moduleOf(node, place);
        if (inner) argumentsOf(node, inner, params, this.reporter(place));
      } else configure(node, params, this.sets, this.reporter(place));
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
