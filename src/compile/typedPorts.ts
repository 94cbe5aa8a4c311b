// Checks that the packets at each typed port have its type.
import { getOrCreate } from '../model/maps';
import type { FieldValue, Packet } from '../model/model';
import { describeUpperBound, describeValue, exactValue } from '../model/values';
import { conforms, type BoundType } from '../packets/declared';
import { describePacket } from '../packets/layout';
import { boxOf } from '../packets/sets/described';
import { firstMember } from '../packets/sets/members';
import type { FieldType } from '../packets/type';
import type { ChannelAssertion } from './assertions';
import type { Inference } from './infer';
import type { Network } from './network';
import type { Problems } from './problems';
import { typeCondition } from './typeCondition';

/** A widened set may hold packets that never occur. So there the type is left to the run, as the assertions it gives. */
export function checkTypedPorts(
  { typedPorts, channels }: Network,
  inference: Inference,
  problems: Problems,
): ChannelAssertion[] {
  const { space, sets, widened } = inference;
  // All copies and instances of a drawn port get the first one's message, so that they make one problem.
  const messages = new Map<string, string>();
  // By channel and type, since one channel may pass several ports.
  const assertions = new Map<string, ChannelAssertion>();
  for (const { place, channel, type } of typedPorts) {
    const inferred = space.typeOf(sets[channel]);
    if (conforms(inferred, type)) continue;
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
    if (isCertain) {
      problems.error('type-error', { ...place, property: 'type' }, message);
      continue;
    }
    problems.warning('type-error', { ...place, property: 'type' }, message);
    const carries = typeCondition(inferred, type);
    const drawn = channels[channel].places.at(-1);
    const broken = `carries a packet that does not have the type "${type.name}"`;
    if (carries && drawn) assertions.set(`${channel} ${type.name}`, { channel, place: { ...drawn }, carries, broken });
  }
  return [...assertions.values()];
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
