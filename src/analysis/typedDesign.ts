// What every analysis starts from, and how its results point at the drawing.
import { drawnPaths } from '../compile/channelEnds';
import { compile, type Compilation, type Design, type Settings } from '../compile/compile';
import type { Inference } from '../compile/infer';
import type { Network } from '../compile/network';
import { describeProblem, isError, pathOf } from '../compile/problems';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';

export interface TypedDesign extends Design {
  readonly inference: Inference;
}

/** What to light on the diagram, by path. A channel is listed under each name that it has across instances. */
export interface Lit {
  readonly channels: readonly string[];
  readonly nodes: readonly string[];
}

export function typedDesignOf({ design, inference, problems }: Compilation): TypedDesign {
  if (design && inference) return { ...design, inference };
  const [error] = problems.filter(isError);
  throw new InputError(`The model has an error, so it cannot be analysed: ${describeProblem(error)}`);
}

export function compileTyped(model: Model, settings?: Settings): TypedDesign {
  return typedDesignOf(compile(model, settings));
}

/** A channel's outermost name. */
export function channelPath({ channels }: Network, channel: number): string {
  return pathOf(channels[channel].places[0]);
}

export function lit(network: Network, channels: Iterable<number>, nodes: Iterable<number> = []): Lit {
  return {
    channels: [...new Set(channels)].flatMap((channel) => drawnPaths(network, channel)),
    nodes: [...new Set(nodes)].map((node) => network.nodes[node].path),
  };
}

/** As in `a, b and c`, with a count in place of a long tail. */
export function listed(names: readonly string[], most = 6): string {
  const parts = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join('');
}
