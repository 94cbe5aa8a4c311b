// The first half of expanding a module: its nodes.
import type { Params } from '../expr/bind';
import type { Model, ModelNode, Module } from '../model/model';
import { grouped } from '../model/names';
import { PropertyError } from '../primitives/properties';
import { isPortNode, portCountsOf } from '../primitives/registry';
import { memberNode, unknownBundleMessage } from './bundles';
import type { BundlePort, ExpandedModule, Member, Source } from './expansion';
import type { Faults } from './faults';
import { MAX_FLAT_NODES, TooLarge, type FlatSize } from './limits';
import { copiesOf, withIndices, type Copy } from './repeat';

/** What expanding a module needs of the rest of the model. */
export interface Surroundings {
  readonly model: Model;
  /** Undefined for a bundle that is unknown or faulty. */
  membersOf(bundle: string): readonly Member[] | undefined;
  /** Undefined for an instance of an unknown module. `scope` is what its arguments read. */
  childOf(instance: ModelNode, scope: Params): ExpandedModule | undefined;
  sizeOf(expanded: ExpandedModule): FlatSize;
}

export class ExpandedNodes {
  /** By plain name, in order. */
  readonly plain = new Map<string, ModelNode>();
  readonly sources = new Map<string, Source<ModelNode>>();
  readonly bundlePorts = new Map<string, BundlePort>();
  readonly children = new Map<string, ExpandedModule>();
  /** The drawn names of nodes that a fault has left out, in whole or in part. */
  readonly broken = new Set<string>();
  /** With those in its instances. */
  flatNodes = 0;
  channelsInInstances = 0;

  constructor(
    module: Module,
    private readonly scope: Params,
    private readonly surroundings: Surroundings,
    private readonly faults: Faults,
  ) {
    for (const drawn of module.nodes) {
      const faultsBefore = faults.list.length;
      faults.guard('node', drawn, drawn.name, () => {
        for (const copy of copiesOf(drawn, scope))
          faults.guard('node', drawn, drawn.name + copy.suffix, () => this.addCopy(drawn, copy));
      });
      if (faults.list.length > faultsBefore) this.broken.add(drawn.name);
    }
  }

  private addCopy(drawn: ModelNode, { indices, suffix }: Copy): void {
    const name = drawn.name + suffix;
    const scope = withIndices(this.scope, indices);
    const node = plainNode(drawn, name, scope);
    if (isPortNode(node) && node.bundle) return this.addBundlePort(node, { drawn, indices });

    this.add(node, { drawn, indices });
    const child = node.kind === 'instance' ? this.surroundings.childOf(node, scope) : undefined;
    if (!child) return;
    this.children.set(name, child);
    const size = this.surroundings.sizeOf(child);
    this.channelsInInstances += size.channels;
    this.count(size.nodes);
  }

  private addBundlePort(port: ModelNode, source: Source<ModelNode>): void {
    const { model } = this.surroundings;
    const bundle = String(port.bundle);
    const origin = { property: 'bundle' };
    if (!Object.hasOwn(model.bundles ?? {}, bundle))
      throw new PropertyError(unknownBundleMessage(model, bundle), origin);
    const property = ['type', 'emit'].find((name) => port[name]);
    if (property) {
      const message = `A bundle port has no "${property}". Each member has the type that the bundle gives it.`;
      throw new PropertyError(message, { property });
    }
    const members = this.surroundings.membersOf(bundle);
    // The bundle's own fault has been reported.
    if (!members) {
      this.broken.add(source.drawn.name);
      return;
    }
    const kind = port.kind === 'input' ? 'input' : 'output';
    this.refuseTaken(port.name);
    this.bundlePorts.set(port.name, { kind, bundle, members });
    for (const member of members) this.add(memberNode(port, kind, member), { ...source, member });
  }

  private add(node: ModelNode, source: Source<ModelNode>): void {
    this.refuseTaken(node.name);
    this.count(1);
    this.plain.set(node.name, node);
    if (node !== source.drawn) this.sources.set(node.name, source);
  }

  private refuseTaken(name: string): void {
    if (this.plain.has(name) || this.bundlePorts.has(name))
      throw new PropertyError(`Two nodes are named "${name}".`, { property: 'name' });
  }

  private count(nodes: number): void {
    this.flatNodes += nodes;
    if (this.flatNodes > MAX_FLAT_NODES)
      throw new TooLarge(`The flattened model has more than ${grouped(MAX_FLAT_NODES)} nodes, which is the limit.`);
  }
}

/** The drawn node itself, if expansion changes nothing about it. */
function plainNode(drawn: ModelNode, name: string, scope: Params): ModelNode {
  const formulas = portCountsOf(drawn).filter(([property]) => typeof drawn[property] === 'string');
  if (drawn.for === undefined && drawn.if === undefined && formulas.length === 0) return drawn;

  const node: Record<string, unknown> = { ...drawn, name };
  delete node.for;
  delete node.if;
  // A node with a faulty count is left out, or each channel at it would be a problem too.
  for (const [property, { read }] of formulas)
    node[property] = read(drawn[property] as never, {
      property,
      params: scope,
      inputs: 0,
      version: 2,
      sets: new Map(),
    });
  return node as ModelNode;
}
