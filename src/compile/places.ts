// Where an expanded node or channel is: its path as a copy, and the drawn item behind it.
import type { ExpandedModule, Fault } from '../elaborate/expansion';
import type { Place } from './problems';

/** One instance of a module, or a module that nothing uses. */
export interface ModulePlace {
  readonly module: string;
  readonly instance?: string;
}

export function nodePlace(scope: ModulePlace, expanded: ExpandedModule, node: string): Place & { node: string } {
  const source = expanded.nodeSources.get(node);
  return source ? { ...scope, node, drawn: source.drawn.name } : { ...scope, node };
}

export function channelPlace(scope: ModulePlace, expanded: ExpandedModule, channel: string): Place {
  const source = expanded.channelSources.get(channel);
  return source ? { ...scope, channel, drawn: source.drawn.name } : { ...scope, channel };
}

export function faultPlace(scope: ModulePlace, { about, name, drawnName, property, item, span }: Fault): Place {
  return { ...scope, [about]: name, drawn: drawnName, property, item, span };
}
