// From the assertions on a drawn channel to what they mean in one instance.
import { bindCondition, type BoundCondition, type Params } from '../expr/bind';
import type { Channel, Count } from '../model/model';
import { grouped } from '../model/names';
import { MAX_CYCLES } from '../primitives/gate';
import { PropertyError, readCount, within, type Origin } from '../primitives/properties';
import type { Place, Problems } from './problems';

/** The place has the property `assert`, and the assertion's position in that list. */
export type BoundAssertion = { readonly place: Place } & (
  { readonly maxWait: number } | { readonly carries: BoundCondition; readonly error?: string }
);

/** One that an event module brings with it says what is `broken` when it fails. */
export type ChannelAssertion = BoundAssertion & { readonly channel: number; readonly broken?: string };

/** Leaves out those with a fault, after reporting it. */
export function bindAssertions(channel: Channel, scope: Place, params: Params, problems: Problems): BoundAssertion[] {
  return (channel.assert ?? []).flatMap(({ maxWait, carries, error: ruleError }, item): BoundAssertion[] => {
    const origin = { property: 'assert', item };
    const place = { ...scope, channel: channel.name, ...origin };
    try {
      if ((maxWait === undefined) === (carries === undefined))
        throw new PropertyError('An assertion has either "maxWait" or "carries".', origin);
      if (ruleError !== undefined && carries === undefined)
        throw new PropertyError('"error" goes with "carries", not with "maxWait".', origin);
      return carries === undefined
        ? [{ place, maxWait: readWait(maxWait!, params, origin) }]
        : [{ place, carries: within(origin, () => bindCondition(carries, params)), error: ruleError }];
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      problems.error('bad-assertion', { ...place, ...error.origin }, error.message);
      return [];
    }
  });
}

function readWait(value: Count, params: Params, origin: Origin): number {
  const wait = readCount(value, params, origin);
  if (wait >= 0 && wait <= MAX_CYCLES) return Number(wait);
  throw new PropertyError(`"maxWait" must be from 0 to ${grouped(MAX_CYCLES)}, but it is ${wait}.`, origin);
}
