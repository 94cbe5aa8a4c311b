// From one member of a bundle's wire back to the line of the bundle that declares it.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import type { Member } from '../../elaborate/expansion';
import { copiesOf } from '../../elaborate/repeat';
import { getOrCreate } from '../../model/maps';
import { parsePort, type BundleMember, type Channel } from '../../model/model';

const known = new WeakMap<Member, BundleMember | undefined>();

export function declarationOf(
  { model: { bundles = {} }, network: { constants } }: Design,
  { expanded }: Instance,
  channel: Channel,
  member: Member,
): BundleMember | undefined {
  return getOrCreate(known, member, () => {
    const { node, port } = parsePort(channel.from);
    const source = expanded.children.get(node)?.nodeSources.get(port) ?? expanded.nodeSources.get(node);
    // Two members may share a drawn name, if their `if`s keep them apart.
    return bundles[String(source?.drawn.bundle)].find((declared) =>
      copiesOf(declared, constants).some(({ suffix }) => declared.name + suffix === member.name),
    );
  });
}
