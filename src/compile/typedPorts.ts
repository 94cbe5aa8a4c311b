// Checks that the packets at each typed port have its type.
import { getOrCreate } from '../model/maps';
import type { FieldValue, Packet } from '../model/model';
import { describeUpperBound, describeValue, exactValue } from '../model/values';
import { conforms, type BoundType } from '../packets/declared';
import { describePacket } from '../packets/layout';
import { boxOf } from '../packets/sets/described';
import { firstMember } from '../packets/sets/members';
import type { FieldType } from '../packets/type';
import type { Inference } from './infer';
import type { Network } from './network';
import type { Problems } from './problems';

export function checkTypedPorts({ typedPorts }: Network, inference: Inference, problems: Problems): void {
  const { space, sets, widened } = inference;
  // All copies and instances of a drawn port get the first one's message, so that they make one problem.
  const messages = new Map<string, string>();
  for (const { place, channel, type } of typedPorts) {
    if (conforms(space.typeOf(sets[channel]), type)) continue;
    const isCertain = !widened.has(channel);
    const key = JSON.stringify([place.module, place.drawn ?? place.node, type.name, isCertain]);
    const message = getOrCreate(messages, key, () => {
      const packet = firstMember(space, space.bdd.minus(sets[channel], boxOf(space, type.type)));
      const shown = describePacket(packet);
      const example = isCertain
        ? `That happens with ${shown}.`
        : `That may happen with ${shown}, but the types are not exact.`;
      return `${mismatch(packet, type)} ${example}`;
    });
    if (isCertain) problems.error('type-error', { ...place, property: 'type' }, message);
    else problems.warning('type-error', { ...place, property: 'type' }, message);
  }
}

/** The first thing that keeps the packet from having the type. */
function mismatch(packet: Packet, { name, fields }: BoundType): string {
  const missing = fields.find((field) => !Object.hasOwn(packet, field.name));
  if (missing) return `The type "${name}" has a field "${missing.name}", which a packet here lacks.`;
  const wrong = fields.find((field) => !allows(field, packet[field.name]));
  if (wrong) {
    const value = packet[wrong.name];
    const found = typeof value === 'string' ? `'${value}'` : describeValue(value);
    return `In the type "${name}", "${wrong.name}" is ${describeBounds(wrong)}, but here it is ${found}.`;
  }
  const extra = Object.keys(packet).find((own) => !fields.some((field) => field.name === own));
  return `The type "${name}" has no field "${extra}", but a packet here does.`;
}

function allows(field: FieldType, value: FieldValue): boolean {
  const exact = exactValue(value);
  if (typeof exact === 'string') return field.sort === 'label' && field.labels.includes(exact);
  return field.sort === 'integer' && exact >= field.lo && exact <= field.hi;
}

function describeBounds(field: FieldType): string {
  return field.sort === 'label' ? `one of {${field.labels.join(', ')}}` : `from 0 to ${describeUpperBound(field.hi)}`;
}
