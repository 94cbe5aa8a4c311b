// The ports of an instance, each with the signal that it is given.
import type { ChannelSignals } from './boundary';

export type Connection = readonly [port: string, signal: string];

/** The signal that holds the word of a channel which is known to carry data. */
export function dataOf({ prefix, data }: ChannelSignals): string {
  if (data === undefined) throw new Error(`Internal error: the channel "${prefix}" carries no data.`);
  return data;
}

/** The same signals, by their paths from around the instance or the block that has them. */
export function below(scope: string, { prefix, valid, ready, data }: ChannelSignals): ChannelSignals {
  return { prefix, valid: `${scope}.${valid}`, ready: `${scope}.${ready}`, data: data && `${scope}.${data}` };
}

/** For each signal that `own` has: its name there, and its name in `other`. */
export function pairSignals(own: ChannelSignals, other: ChannelSignals): Connection[] {
  const handshakes: Connection[] = [
    [own.valid, other.valid],
    [own.ready, other.ready],
  ];
  return own.data === undefined ? handshakes : [...handshakes, [own.data, dataOf(other)]];
}
