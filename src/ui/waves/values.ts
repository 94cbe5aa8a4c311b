import type { RowWave, WaveReply } from '../../worker/messages';
import { keyOf } from '../run/waveRows';
import { cached } from '../widgets/cached';

const indexes = new WeakMap<WaveReply, Map<string, RowWave | undefined>>();

/** By the key of a row. */
export function wavesByRow(reply: WaveReply): ReadonlyMap<string, RowWave | undefined> {
  return cached(indexes, reply, () => new Map(reply.request.rows.map((row, k) => [keyOf(row), reply.waves[k]])));
}
