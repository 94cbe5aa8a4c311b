// The prefixes of the signals of a module's ports and channels, which are the same in RTL and in VCD files.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { pathOf } from '../../compile/problems';
import { isPortNode } from '../../primitives/registry';
import { legalIdentifier, Namespace } from '../../text/identifiers';
import { claimPrefixes, claimStably } from '../../text/stableNames';

export interface Prefixes {
  /** By the name of a drawn port, or by the path of a source or a sink. */
  readonly ports: ReadonlyMap<string, string>;
  readonly channels: ReadonlyMap<string, string>;
}

/** The name of a copy or a member without its punctuation: `rx[0]:lane[-1]` is `rx_0_lane_m1`. */
export function spellingOf(name: string): string {
  return name.replace(/\[(-?)(\d+)\]/g, (_, minus: string, digits: string) => `_${minus ? 'm' : ''}${digits}`);
}

/** As `claimPrefixes`. In version 1, brackets are letters like any other. */
export function claimPrefixesIn({ model }: Design, taken: Namespace, names: readonly string[]): Map<string, string> {
  if (model.version === 1) return claimPrefixes(taken, names);
  return claimStably(taken, new Map(names.map((name) => [name, legalIdentifier(`${spellingOf(name)}_`)])));
}

export function pathWithin({ network }: Design, instance: Instance, node: number): string {
  return network.nodes[node].path.slice(instance.path === '' ? 0 : instance.path.length + 1);
}

/** `lifted` are the sources and sinks that become ports of the module. */
export function prefixesOf(design: Design, instance: Instance, lifted: readonly number[]): Prefixes {
  const { nodes, channels } = instance.module;
  const taken = new Namespace();
  const drawn = instance.path === '' ? [] : nodes.filter(isPortNode).map(({ name }) => name);
  const ports = claimPrefixesIn(design, taken, [...drawn, ...lifted.map((node) => pathWithin(design, instance, node))]);
  const isTaken = (name: string): boolean =>
    taken.has(legalIdentifier(`${design.model.version === 1 ? name : spellingOf(name)}_`));
  const spellings = channels.map(({ name }) => (isTaken(name) ? `${name}.ch` : name));
  const given = claimPrefixesIn(design, taken, spellings);
  return { ports, channels: new Map(channels.map(({ name }, k) => [name, given.get(spellings[k])!])) };
}

/** By path: the prefixes of all channels in one scope, as the assertions have them. */
export function flatPrefixes(design: Design): Map<string, string> {
  return claimPrefixesIn(
    design,
    new Namespace(),
    design.network.channels.flatMap(({ places }) => places.map(pathOf)),
  );
}
