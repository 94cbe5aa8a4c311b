// The prefixes of the signals of a module's ports and channels, which are the same in RTL and in VCD files.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { pathOf } from '../../compile/problems';
import { isPortNode } from '../../primitives/registry';
import { legalIdentifier, Namespace } from '../../text/identifiers';
import { claimPrefixes } from '../../text/stableNames';

export interface Prefixes {
  /** By the name of a drawn port, or by the path of a source or a sink. */
  readonly ports: ReadonlyMap<string, string>;
  readonly channels: ReadonlyMap<string, string>;
}

export function pathWithin({ network }: Design, instance: Instance, node: number): string {
  return network.nodes[node].path.slice(instance.path === '' ? 0 : instance.path.length + 1);
}

/** `lifted` are the sources and sinks that become ports of the module. */
export function prefixesOf(design: Design, instance: Instance, lifted: readonly number[]): Prefixes {
  const { nodes, channels } = instance.module;
  const taken = new Namespace();
  const drawn = instance.path === '' ? [] : nodes.filter(isPortNode).map(({ name }) => name);
  const ports = claimPrefixes(taken, [...drawn, ...lifted.map((node) => pathWithin(design, instance, node))]);
  const spellings = channels.map(({ name }) => (taken.has(legalIdentifier(`${name}_`)) ? `${name}.ch` : name));
  const given = claimPrefixes(taken, spellings);
  return { ports, channels: new Map(channels.map(({ name }, k) => [name, given.get(spellings[k])!])) };
}

/** By path: the prefixes of all channels in one scope, as the assertions have them. */
export function flatPrefixes({ network }: Design): Map<string, string> {
  return claimPrefixes(
    new Namespace(),
    network.channels.flatMap(({ places }) => places.map(pathOf)),
  );
}
