import type { Finding, RoutingReport } from '../../noc/routing/check';
import type { CycleStep } from '../../noc/routing/routes';
import { describePacket } from '../../packets/layout';
import type { Spotlight } from '../state/spotlight';
import type { Ask, Entry, Report } from './report';

const TONES = { good: 'good', bad: 'bad', unknown: 'unsure' } as const;
const FAULTS = { routes: 'misroutes', hops: 'misroutes', dependencies: 'cycle', evacuation: 'fails' };

function ringOf(cycle: readonly CycleStep[]): Spotlight {
  const ring = { channels: cycle.flatMap(({ channels }) => channels), nodes: cycle.map(({ queue }) => queue) };
  const callouts = cycle.map(({ queue, packet }, k) => ({ node: queue, text: describePacket(packet), number: k + 1 }));
  return { ...ring, strong: ring, callouts };
}

function verdictOf(worst: Finding | undefined): string {
  if (!worst) return 'sound';
  return worst.verdict === 'bad' ? FAULTS[worst.about] : 'unknown';
}

function reportOf({ findings, routes, evacuation: { dead } }: RoutingReport): Report {
  const { cycle, faults = [], hops = [] } = routes ?? {};
  const misroutes = faults.map(({ message, source, channels }): Entry => ({
    cells: [message],
    spotlight: () => ({ channels, nodes: [source] }),
  }));
  const spotlights: Partial<Record<Finding['about'], Entry['spotlight']>> = {
    routes: misroutes[0]?.spotlight,
    dependencies: cycle && (() => ringOf(cycle)),
    evacuation: dead === undefined ? undefined : () => ({ channels: [dead], nodes: [] }),
  };
  const entryOf = ({ about, verdict, text }: Finding): Entry => ({
    cells: [text],
    tone: TONES[verdict],
    spotlight: spotlights[about],
  });
  const worst =
    findings.find(({ verdict }) => verdict === 'bad') ?? findings.find(({ verdict }) => verdict === 'unknown');
  const lead = worst ?? findings[0];
  return {
    verdict: verdictOf(worst),
    lead: entryOf(lead),
    seeded: true,
    sections: [
      { head: ['Finding'], entries: findings.filter((finding) => finding !== lead).map(entryOf) },
      { head: ['Route that fails'], entries: misroutes },
      {
        head: ['Queue in the cycle', 'Filled with'],
        entries:
          cycle?.map(({ queue, packet, channels }) => ({
            cells: [queue, describePacket(packet)],
            spotlight: () => ({ ...ringOf(cycle), strong: { channels, nodes: [queue] } }),
          })) ?? [],
      },
      {
        head: ['Hops', 'Routes'],
        entries: hops.flatMap((count, length) => (count > 0 ? [{ cells: [`${length}`, `${count}`] }] : [])),
      },
    ],
  };
}

export const routing: Ask = async (service, model, options) => reportOf(await service.routing(model, options));
