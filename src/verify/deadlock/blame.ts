// The part that synchronisers play in a deadlock.
import type { Model, ModelNode } from '../../model/model';
import { isKind } from '../../primitives/nodes';
import { synchroniser } from '../../primitives/synchroniser';
import type { Witness } from './witness';
import { compileTyped, listed, lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { defaultConstants, defaultParams, scopeOf } from '../../elaborate/scope';

export interface Blame {
  /**
   * - `direct`: a synchroniser's handshake has failed.
   * - `indirect`: all work, but there is no deadlock with plain queues in their place.
   * - `none`: there is one with plain queues too.
   */
  readonly role: 'direct' | 'indirect' | 'none' | 'unknown';
  readonly synchronisers: readonly string[];
  readonly text: string;
  readonly lit: Lit;
}

/** The model on one clock, with a queue of the same size for each synchroniser. */
function withPlainQueues(model: Model): Model {
  const plain = (node: ModelNode): ModelNode =>
    node.kind === synchroniser.kind
      ? {
          name: node.name,
          for: node.for,
          if: node.if,
          kind: 'queue',
          size: node.size ?? synchroniser.properties.size.fallback,
        }
      : { ...node, clock: undefined };
  const modules = model.modules.map((module) => ({ ...module, nodes: module.nodes.map(plain) }));
  return { ...model, clocks: undefined, modules };
}

/** Undefined for a model without synchronisers. `verdictOn` gives another model's verdict for the same channels. */
export function blame(
  design: TypedDesign,
  witness: Witness,
  verdictOn: (other: TypedDesign) => string,
): Blame | undefined {
  const { network, model } = design;
  const all = [...network.nodes.keys()].filter((node) => isKind(network.nodes[node], synchroniser));
  if (all.length === 0) return undefined;
  // A setting reaches a constant that a parameter hides too, so only those that were made are made again.
  const defaults = scopeOf(defaultConstants(model), defaultParams(network.top.module));
  const changed = [...network.top.scope].filter(([name, value]) => defaults.get(name) !== value);
  const settings = Object.fromEntries(changed.map(([name, value]) => [name, Number(value)]));
  const result = (role: Blame['role'], nodes: readonly number[], text: (names: string) => string): Blame => {
    const synchronisers = nodes.map((node) => network.nodes[node].path);
    return { role, synchronisers, text: text(listed(synchronisers)), lit: lit(network, [], nodes) };
  };

  const stuck = all.filter((node) => witness.stuck.includes(network.nodes[node].path));
  const direct = (nodes: readonly number[]): Blame =>
    result('direct', nodes, (names) => `A synchroniser causes it directly: the handshake of ${names} has failed.`);
  const awaited = stuck.filter((node) => witness.ring.nodes.includes(network.nodes[node].path));
  if (awaited.length > 0) return direct(awaited);
  const verdict = verdictOn(compileTyped(withPlainQueues(model), settings));
  if (verdict === 'free' && stuck.length > 0) return direct(stuck);
  const without = (names: string): string => `on one clock, with a plain queue in place of ${names}`;
  if (verdict === 'free')
    return result(
      'indirect',
      all,
      (names) => `The crossing's timing only exposes it: ${without(names)}, there is no deadlock.`,
    );
  if (verdict === 'found')
    return result('none', all, (names) => `It needs no synchroniser: ${without(names)}, there is a deadlock too.`);
  return result('unknown', all, (names) => `Whether it remains ${without(names)}, is unknown.`);
}
