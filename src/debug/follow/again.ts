// Finding a packet again after the scenario has changed. Its old place may hold another packet by then.
import { DEFAULT_SEED } from '../../compile/scenario';
import type { Forcing, Scenario } from '../../model/model';
import { DEFAULT_HORIZON, type Journey, type PacketRef } from './journey';

const keyOf = ({ cycle, node, oracle, packet }: Forcing): string => JSON.stringify([cycle, node, oracle, packet]);

/** The forcings that only one of the scenarios has. */
function changesOf({ forced: before = [] }: Scenario, { forced: after = [] }: Scenario): Forcing[] {
  const keysBefore = new Set(before.map(keyOf));
  const keysAfter = new Set(after.map(keyOf));
  return [
    ...before.filter((forcing) => !keysAfter.has(keyOf(forcing))),
    ...after.filter((forcing) => !keysBefore.has(keyOf(forcing))),
  ];
}

function startOf({ legs: [first] }: Journey): PacketRef {
  if (first.slots) return { cycle: first.from, queue: first.node, slot: first.slots[0][1] };
  return { cycle: first.from, channel: first.channels[0] };
}

/**
 * Where the packet that was asked for under `before` is sure to be under `after`, and how far to follow it from there.
 * There is no such place if the runs part before the packet's journey begins.
 */
export function findAgain(
  asked: PacketRef,
  journey: Journey | undefined,
  before: Scenario = {},
  after: Scenario = {},
): (PacketRef & { readonly horizon?: number }) | undefined {
  if (before === after) return asked;
  const sameSeed = (before.seed ?? DEFAULT_SEED) === (after.seed ?? DEFAULT_SEED);
  const changes = changesOf(before, after);
  const isUnchanged = (place: PacketRef, source?: string): boolean => {
    const inQueue = 'queue' in place;
    if (!sameSeed) return inQueue && place.cycle === 0;
    // A queue's contents are settled when a cycle begins, and a source's offer depends on no other node.
    const mattersAtOnce = (node: string): boolean => !inQueue && (source === undefined || node === source);
    return !changes.some(({ cycle, node }) => cycle < place.cycle || (cycle === place.cycle && mattersAtOnce(node)));
  };

  if (isUnchanged(asked)) return asked;
  if (!journey) return undefined;
  const start = startOf(journey);
  const { kind, node } = journey.origin;
  if (!isUnchanged(start, kind === 'source' ? node : undefined)) return undefined;
  return { ...start, horizon: asked.cycle - start.cycle + DEFAULT_HORIZON };
}
