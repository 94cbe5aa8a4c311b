// Bundles: several channels that are drawn as one wire.
import type { Params } from '../expr/bind';
import type { BundleMember, Model, ModelNode } from '../model/model';
import { nameFault, suggestion } from '../model/names';
import { PropertyError } from '../primitives/properties';
import { memberName, type Member } from './expansion';
import { copiesOf } from './repeat';

/** Throws a `PropertyError` whose `item` is the faulty member's position. */
export function expandMembers(declared: readonly BundleMember[], constants: Params): Member[] {
  const members = new Map<string, Member>();
  declared.forEach((drawn, item) => {
    try {
      const fault = nameFault(drawn.name);
      if (fault) throw new PropertyError(fault, { property: 'name' });
      for (const { indices, suffix } of copiesOf(drawn, constants)) {
        const name = drawn.name + suffix;
        if (members.has(name)) throw new PropertyError(`Two members are named "${name}".`, { property: 'name' });
        members.set(name, { name, drawnName: drawn.name, indices, type: drawn.type, reverse: drawn.reverse ?? false });
      }
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      throw new PropertyError(error.message, { ...error.origin, item });
    }
  });
  return [...members.values()];
}

export function unknownBundleMessage({ bundles = {} }: Model, name: string): string {
  return `There is no bundle "${name}".${suggestion(name, Object.keys(bundles))}`;
}

/** A reverse member of an input leaves the module, and one of an output enters it. */
export function kindOfMember(portKind: 'input' | 'output', { reverse }: Member): 'input' | 'output' {
  if (!reverse) return portKind;
  return portKind === 'input' ? 'output' : 'input';
}

/** What a member takes from its port, whichever way it runs. */
const SHARED_PROPERTIES = ['mode', 'rate', 'pattern', 'clock', 'optional', 'side', 'at'];
/** What only makes sense to a member that runs the port's own way. */
const FORWARD_PROPERTIES = ['weight', 'outOf', 'once', 'burst', 'backlog', 'patient', 'exposed'];

/** The plain port node that stands for one member of a bundle port. */
export function memberNode(port: ModelNode, portKind: 'input' | 'output', member: Member): ModelNode {
  const kind = kindOfMember(portKind, member);
  const inherited = member.reverse ? SHARED_PROPERTIES : [...SHARED_PROPERTIES, ...FORWARD_PROPERTIES];
  const properties = inherited.filter((name) => port[name] !== undefined).map((name) => [name, port[name]]);
  return {
    name: memberName(port.name, member),
    kind,
    ...Object.fromEntries(properties),
    ...(member.type !== undefined && { type: member.type }),
    // What comes back, such as a credit, may wait for ever without that being a deadlock.
    ...(member.reverse && kind === 'input' && { patient: true }),
  };
}
