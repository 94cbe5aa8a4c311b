// What the inferred sets say about the model, beyond the faults in its expressions.
import { fitsBits, RESULT_BITS } from '../expr/integers';
import type { FieldType, PacketType } from '../packets/type';
import { senderOf, type Network } from './network';
import type { Problems } from './problems';

function fieldFault(field: FieldType, resultBits: number, previous?: FieldType): string | undefined {
  if (previous?.name === field.name)
    return `"${field.name}" is an integer in some of its packets and a label in others.`;
  if (field.sort === 'label' || fitsBits(field, resultBits)) return undefined;
  // A wider field is declared or copied, and has no sign.
  if (resultBits > RESULT_BITS[1] && field.lo >= 0n) return undefined;
  return `"${field.name}" ranges from ${field.lo} to ${field.hi}, which fits ${resultBits} bits neither signed nor unsigned. Wrap it with %.`;
}

/** Why no wire can hold these packets, if that is so. */
export function typeFault({ fields }: PacketType, { version }: Network): string | undefined {
  return fields.map((field, k) => fieldFault(field, RESULT_BITS[version], fields[k - 1])).find(Boolean);
}

/** Reports a field that no wire can hold, on the channel where it first appears. */
export function checkFields(network: Network, types: readonly PacketType[], problems: Problems): void {
  const faults = types.map((type) => typeFault(type, network));
  const faulty = faults.flatMap((fault, channel) => {
    const sender = fault && senderOf(network, channel);
    return fault && sender ? { channel, sender, fault } : [];
  });
  const first = faulty.filter(({ sender }) => !sender.inputs.some((input) => faults[input]));
  // In a loop, every faulty channel comes after another.
  const reported = first.length > 0 ? first : faulty.slice(0, 1);
  for (const { channel, sender, fault } of reported)
    problems.error('type-error', network.channels[channel].places[0] ?? sender.place, fault);
}
