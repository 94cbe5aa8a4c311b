// From the assertions on a drawn channel to what they mean in one instance.
import { copiesOf, withIndices } from '../elaborate/repeat';
import { bindCondition, type BoundCondition, type Params } from '../expr/bind';
import type { Channel, Count, Assertion } from '../model/model';
import { grouped } from '../model/names';
import { MAX_CYCLES } from '../primitives/gate';
import { PropertyError, readCount, within, type Origin } from '../primitives/properties';
import type { Place, Problems } from './problems';

type Claim = { readonly maxWait: number } | { readonly carries: BoundCondition; readonly error?: string };

/** The place has the property `assert`, and the assertion's position in that list. */
export type BoundAssertion = { readonly place: Place } & Claim;

/** An event module adds assertions of its own. For those, `broken` says what a failure means. */
export type ChannelAssertion = BoundAssertion & { readonly channel: number; readonly broken?: string };

/** Leaves out those with a fault, after reporting it. */
export function bindAssertions(
  channel: Channel,
  channelPlace: Place,
  params: Params,
  problems: Problems,
): BoundAssertion[] {
  const bound: BoundAssertion[] = [];
  for (const [item, assertion] of (channel.assert ?? []).entries()) {
    const origin = { property: 'assert', item };
    const place = { ...channelPlace, ...origin };
    try {
      // A failure is traced back to its assertion by the place, so each copy has its own.
      for (const { indices } of copiesOf(assertion, params)) {
        const claim = readClaim(assertion, withIndices(params, indices), origin);
        bound.push({ place: { ...place }, ...namingIndices(claim, indices) });
      }
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      problems.error('bad-assertion', { ...place, span: error.origin.span }, error.message);
    }
  }
  return bound;
}

/** The copies of a condition have one text, so in reports it is followed by the indices that tell them apart. */
function namingIndices(claim: Claim, indices: Params): Claim {
  if (!('carries' in claim) || indices.size === 0) return claim;
  const values = [...indices].map(([name, value]) => `${name} = ${value}`).join(', ');
  return { ...claim, carries: { ...claim.carries, text: `${claim.carries.text} (with ${values})` } };
}

function readClaim({ maxWait, carries, error }: Assertion, params: Params, origin: Origin): Claim {
  if (carries !== undefined && maxWait === undefined)
    return { carries: within(origin, () => bindCondition(carries, params)), error };
  if (carries !== undefined || maxWait === undefined)
    throw new PropertyError('An assertion has either "maxWait" or "carries".', origin);
  if (error !== undefined) throw new PropertyError('"error" goes with "carries", not with "maxWait".', origin);
  return { maxWait: readWait(maxWait, params, origin) };
}

function readWait(value: Count, params: Params, origin: Origin): number {
  const wait = readCount(value, params, origin);
  if (wait >= 0 && wait <= MAX_CYCLES) return Number(wait);
  throw new PropertyError(`"maxWait" must be from 0 to ${grouped(MAX_CYCLES)}, but it is ${wait}.`, origin);
}
