// How a load is shared between the sources: equally, or in proportion to their own rates.
import type { Network } from '../../compile/network';
import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { configOf } from '../../primitives/nodes';
import { source } from '../../primitives/source';
import { drawnSources, underLoad, type Drawn, type Terminals } from '../terminals';

/** Any rate will do that is not compiled as a constant. */
const TUNABLE = 0.5;

/** A table of flows is nothing but its rates, so making them equal would lose it. */
export function scalesByDefault({ generator }: Model): boolean {
  return generator?.settings?.traffic === 'flows';
}

function ownRate(network: Network, node: number): number {
  const config = configOf(network.nodes[node], source);
  if (!config || config.mode === 'eager') return 1;
  if (config.mode !== 'pattern') return config.rate;
  return config.pattern.replaceAll('0', '').length / config.pattern.length;
}

/** Its rates are the mean over the sources, in packets per cycle. */
export class Load {
  readonly sources: readonly Drawn[];
  /** By source of the terminals, and by drawn source: its rate over the mean. */
  private readonly weights: readonly number[];
  private readonly drawnWeights = new Map<string, number>();
  private readonly paths: readonly string[];

  constructor(
    private readonly model: Model,
    network: Network,
    terminals: Terminals,
    scale = scalesByDefault(model),
  ) {
    this.sources = drawnSources(network, terminals);
    const rates = terminals.sources.map((node) => (scale ? ownRate(network, node) : 1));
    const mean = rates.reduce((total, rate) => total + rate, 0) / rates.length;
    if (mean === 0) throw new InputError('The rates of the sources cannot be scaled, as they are all 0.');
    this.weights = rates.map((rate) => rate / mean);
    this.paths = terminals.sources.map((node) => network.nodes[node].path);
    terminals.sources.forEach((node, k) => {
      const [drawn] = drawnSources(network, { ...terminals, sources: [node] });
      this.drawnWeights.set(drawn.join('.'), this.weights[k]);
    });
  }

  /** The model to compile once, for all rates. */
  get tunable(): Model {
    return underLoad(this.model, this.sources, TUNABLE);
  }

  /** Without a rate, each source keeps its own. */
  modelAt(rate?: number): Model {
    if (rate === undefined) return underLoad(this.model, this.sources);
    return underLoad(this.model, this.sources, (place) => Math.min(1, rate * (this.drawnWeights.get(place) ?? 1)));
  }

  /** By source. */
  ratesAt(rate: number): number[] {
    return this.weights.map((weight) => Math.min(1, rate * weight));
  }

  /** Says so if a source's share is more than it can create, which no network could take either. */
  excessAt(rate: number): string | undefined {
    const path = this.paths.find((_, k) => rate * this.weights[k] > 1 + 1e-9);
    return path && `${path} would have to create more than a packet in each cycle`;
  }
}
