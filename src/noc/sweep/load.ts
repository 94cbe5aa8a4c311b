// How a load is shared between the sources: equally, or in proportion to their own rates.
import type { Network } from '../../compile/network';
import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { configOf } from '../../primitives/nodes';
import { shareOf, source } from '../../primitives/source';
import { drawnSources, underLoad, type Drawn, type Terminals } from '../terminals';

/** Any rate will do that is not compiled as a constant. */
const TUNABLE = 0.5;

/** The share of its cycles in which a source would send as it is drawn, but for its weight. */
function ownRate(network: Network, node: number): number {
  const config = configOf(network.nodes[node], source);
  if (!config || config.mode === 'eager') return 1;
  if (config.mode !== 'pattern') return config.rate;
  return config.pattern.replaceAll('0', '').length / config.pattern.length;
}

interface Part {
  readonly path: string;
  /** The drawn source, as `module.node`. */
  readonly place: string;
  /** Its `rate` for a load of 1, and the share of that which its weight leaves. */
  readonly factor: number;
  readonly share: number;
}

/** Its rates are the mean over the sources, in packets per cycle. Weights, as a table of flows has them, always count. */
export class Load {
  /** Whether some source is drawn with a pattern, as those of a trace are. */
  readonly replacesTiming: boolean;
  private readonly sources: readonly Drawn[];
  private readonly parts: readonly Part[];

  constructor(
    private readonly model: Model,
    network: Network,
    terminals: Terminals,
    scale = false,
  ) {
    this.sources = drawnSources(network, terminals);
    this.replacesTiming = terminals.sources.some((node) => configOf(network.nodes[node], source)?.mode === 'pattern');
    const parts = terminals.sources.map((node): Part => {
      const config = configOf(network.nodes[node], source);
      const [drawn] = drawnSources(network, { ...terminals, sources: [node] });
      const factor = scale ? ownRate(network, node) : 1;
      return { path: network.nodes[node].path, place: drawn.join('.'), factor, share: config ? shareOf(config) : 1 };
    });
    const mean = parts.reduce((total, { factor, share }) => total + factor * share, 0) / parts.length;
    if (mean === 0) throw new InputError('The rates of the sources cannot be scaled, as they are all 0.');
    this.parts = parts.map((part) => ({ ...part, factor: part.factor / mean }));
  }

  /** The model to compile once, for all rates. */
  get tunable(): Model {
    return underLoad(this.model, this.sources, TUNABLE);
  }

  /** Without a rate, each source keeps its own. */
  modelAt(rate?: number): Model {
    if (rate === undefined) return underLoad(this.model, this.sources);
    const factors = new Map(this.parts.map(({ place, factor }) => [place, factor]));
    return underLoad(this.model, this.sources, (place) => Math.min(1, rate * (factors.get(place) ?? 1)));
  }

  /** By source. */
  ratesAt(rate: number): number[] {
    return this.parts.map(({ factor, share }) => Math.min(1, rate * factor) * share);
  }

  /** Says so if a source's share is more than it can create, which no network could take either. */
  excessAt(rate: number): string | undefined {
    const part = this.parts.find(({ factor, share }) => share > 0 && rate * factor > 1 + 1e-9);
    return part && `the sources cannot create so much, as the rate of ${part.path} would be over 1`;
  }
}
