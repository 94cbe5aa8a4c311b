// A probe's failure in words.
import { grouped, plural } from '../../model/names';
import type { TimeUnit } from '../../model/time';
import { describeInteger } from '../../model/values';
import { decodePacket, describePacket } from '../../packets/layout';
import type { Key, ProbeFault, Tracker } from './tracker';

/** The rest of a sentence that begins with the probe. */
export function describeProbeFault({ probe, layouts }: Tracker, fault: ProbeFault, unit: TimeUnit): string {
  const packet = (side: number, word: bigint): string => describePacket(decodePacket(layouts[side], word));
  const withKey = (key: Key): string =>
    probe.key ? ` with the key ${typeof key === 'string' ? key : describeInteger(key)}` : '';
  if (fault.cause === 'max') return `has more than ${plural(probe.max, 'transaction')} open`;
  if (fault.cause === 'unopened')
    return `sees the end ${packet(1, fault.word)} on ${probe.end.path}, but nothing is open${withKey(fault.key)}`;
  const { start, word } = fault.transaction;
  const opening = `the start ${packet(0, word)} of ${unit} ${grouped(start)}`;
  if (fault.cause === 'within') return `has seen no end within ${plural(probe.within ?? 0, unit)} of ${opening}`;
  return `pairs ${opening} with the end ${packet(1, fault.word)}, and they do not meet ${probe.check?.text}`;
}
