import type { Assertion, Channel, Model } from '../model/model';
import { checkStorable, nonEmpty, patch, revise, withModule } from './change';

/** Replaces the assertions of a channel. */
export function setAssertions(model: Model, module: string, name: string, assertions: readonly Assertion[]): Model {
  for (const { maxWait } of assertions) checkStorable(maxWait);
  const differs = (channel: Channel): boolean => JSON.stringify(channel.assert ?? []) !== JSON.stringify(assertions);
  return withModule(model, module, ({ channels }) => ({
    channels: revise(channels, (channel) =>
      channel.name === name && differs(channel) ? patch(channel, { assert: nonEmpty(assertions) }) : channel,
    ),
  }));
}

/** The assertions of channels that become one, each once. */
export function assertionsOf(channels: Iterable<Channel>): readonly Assertion[] | undefined {
  const all = [...channels].flatMap((channel) => channel.assert ?? []);
  return nonEmpty([...new Map(all.map((assertion) => [JSON.stringify(assertion), assertion])).values()]);
}
