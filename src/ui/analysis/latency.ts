import type { Lit } from '../../analysis/typedDesign';
import { grouped } from '../../model/names';
import { derivationOf, type ChannelLatency, type LatencyResult } from '../../verify/latency/latency';
import type { Route } from '../../verify/latency/routes';
import type { Spotlight } from '../state/spotlight';
import type { Ask, Entry } from './report';

interface Term {
  readonly cycles: number | null;
  readonly text: string;
  readonly lit: Lit;
}

const figure = (cycles: number | null, otherwise: string): string => (cycles === null ? otherwise : grouped(cycles));

/** A bound with the terms that it adds up from, each also beside its place on the diagram. */
function addingUp(
  whole: Lit,
  termsOf: () => readonly Term[],
  why: string | undefined,
  sign: string,
): Pick<Entry, 'spotlight' | 'details'> {
  const spotlight = (strong: Lit): Spotlight => {
    const terms = termsOf();
    return {
      channels: [...whole.channels, ...terms.flatMap(({ lit }) => lit.channels)],
      nodes: [...whole.nodes, ...terms.flatMap(({ lit }) => lit.nodes)],
      strong,
      callouts: terms.flatMap(({ cycles, lit }) =>
        cycles ? { node: lit.nodes[0], channel: lit.channels[0], text: `${sign}${grouped(cycles)}` } : [],
      ),
    };
  };
  return {
    spotlight: () => spotlight(whole),
    details: () => [
      ...(why ? [{ cells: [why] }] : []),
      ...termsOf().map(({ text, lit }) => ({ cells: [text], spotlight: () => spotlight(lit) })),
    ],
  };
}

function channelEntry(result: LatencyResult, channel: ChannelLatency): Entry {
  const { path, bound, exact, unbounded, why, worst, lit } = channel;
  return {
    cells: [path, figure(bound, 'none'), unbounded ? 'unbounded' : figure(exact, 'unknown')],
    run: worst,
    ...addingUp(lit, () => derivationOf(result, channel), why, '≤ '),
  };
}

function routeEntry({ source, sink, bound, tighter, terms, why, lit }: Route): Entry {
  return {
    cells: [`${source} → ${sink}`, figure(bound, 'none'), figure(tighter, 'unknown')],
    ...addingUp(lit, () => terms, why, '+'),
  };
}

export const latency: Ask = async (service, ...args) => {
  const result = await service.latency(...args);
  const { routes, exactness, sourcesOmitted } = result;
  const channels = result.channels.filter(({ hidden }) => !hidden);
  const bounds = routes.map(({ bound, tighter }) => tighter ?? bound ?? Infinity);
  const worst = sourcesOmitted > 0 || bounds.length === 0 ? Infinity : bounds.reduce((a, b) => Math.max(a, b));
  const omitted = sourcesOmitted > 0 ? ` The routes from ${grouped(sourcesOmitted)} more sources are left out.` : '';
  return {
    verdict: worst < Infinity ? `≤ ${grouped(worst)}` : 'no bound',
    lead: { cells: [exactness + omitted] },
    sections: [
      { head: ['Route', 'Bound by the rules', 'With exact waits'], entries: routes.map(routeEntry) },
      {
        head: ['Wait on', 'Bound by the rules', 'Exact'],
        entries: channels.map((channel) => channelEntry(result, channel)),
      },
    ],
  };
};
