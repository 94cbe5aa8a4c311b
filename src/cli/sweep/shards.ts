// Splitting a sweep, and putting the parts together again.
import { createHash } from 'node:crypto';
import { InvalidArgumentError } from 'commander';
import * as z from 'zod/mini';
import { decodeText } from '../../text/decode';
import { InputError } from '../../model/errors';
import type { Sweep, SweepPoint } from '../../noc/sweep/sweep';
import { readBytes } from '../io/files';

export type Shard = readonly [index: number, count: number];

/** What `sweep --json` prints, beside what follows from the points. */
export interface SweepResult {
  /** Tells sweeps apart: it is a hash of the models and of every setting. */
  readonly id: string;
  readonly cycles: number;
  readonly warmup: number;
  readonly seed: number;
  /** The parameter along the curves, in a sweep without rates. */
  readonly along?: string;
  readonly shard?: Shard;
  readonly points: readonly SweepPoint[];
}

type ShardResult = SweepResult & { readonly shard: Shard };

const number = z.number();
const maybe = z.nullable(z.number());
const POINT = z.object({
  index: number,
  series: z.string(),
  set: z.record(z.string(), number),
  offered: number,
  accepted: number,
  latency: maybe,
  margin: maybe,
  predicted: z.optional(maybe),
});
const SHARD = z.object({ id: z.string(), shard: z.tuple([z.int(), z.int()]), points: z.array(POINT) });

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('Write I/N with I from 1 to N, as in 2/8.');
  return [index, count];
}

export function idOf(sweep: Sweep): string {
  return createHash('sha256').update(JSON.stringify(sweep)).digest('hex').slice(0, 16);
}

/** A file holds one shard a line, so the output of many can simply be joined. */
function readShards(file: string): ShardResult[] {
  return decodeText(readBytes(file))
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => {
      try {
        const shard: unknown = JSON.parse(line);
        SHARD.parse(shard);
        return shard as ShardResult;
      } catch {
        throw new InputError(`${file}: This is not the output of garland sweep --shard I/N --json.`);
      }
    });
}

export function mergeShards(files: readonly string[]): SweepResult {
  const shards = files.flatMap(readShards);
  if (shards.length === 0) throw new InputError('There are no shards in these files.');
  const [{ id, cycles, warmup, seed, along, shard }] = shards;
  const [, count] = shard;
  if (shards.some((other) => other.id !== id || other.shard[1] !== count))
    throw new InputError('These shards are of different sweeps: their models, settings or numbers of shards differ.');
  for (let index = 1; index <= count; index++) {
    const { length } = shards.filter((other) => other.shard[0] === index);
    if (length !== 1)
      throw new InputError(`Shard ${index}/${count} is ${length === 0 ? 'missing' : 'given more than once'}.`);
  }
  return {
    id,
    cycles,
    warmup,
    seed,
    along,
    points: shards.flatMap(({ points }) => points).sort((a, b) => a.index - b.index),
  };
}
