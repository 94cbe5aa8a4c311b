import { fraction, isSlower } from '../../graph/ratio';
import type { Loop } from '../../performance/throughput';
import type { Spotlight } from '../state/spotlight';
import type { Ask, ReportSection } from './report';
import { type Tone } from './report';
import { calloutsOf, fixOf } from './sizing';

function loopSection(title: string, { steps, lit }: Loop): ReportSection {
  return {
    head: [title, 'Tokens', 'Cycles'],
    entries: steps.map(({ path, backwards, tokens, cycles }) => ({
      cells: [backwards ? `${path} (free slots)` : path, String(tokens), String(cycles)],
      spotlight: () => ({
        ...lit,
        strong: lit.nodes.includes(path) ? { channels: [], nodes: [path] } : { channels: [path], nodes: [] },
      }),
    })),
  };
}

export const throughput: Ask = async (service, ...args) => {
  const { rate, interval, critical, ideal, sizing, early, text } = await service.throughput(...args);
  const spotlightOn = ({ lit }: Loop): Spotlight => ({
    ...lit,
    strong: lit,
    callouts: sizing && calloutsOf(sizing, 'slot'),
  });
  const isHeldBack = critical && ideal && isSlower(critical.rate, ideal.rate);
  let tone: Tone | undefined;
  if (rate.tokens === 0) tone = 'bad';
  else if (isHeldBack) tone = 'unsure';
  return {
    verdict: interval ? `≈ ${(rate.tokens / rate.cycles).toFixed(3)}` : fraction(rate),
    seeded: interval !== undefined || early !== undefined,
    lead: {
      cells: [[text, sizing?.text, early?.text].filter(Boolean).join(' ')],
      tone,
      spotlight: critical?.paths.length ? () => spotlightOn(critical) : undefined,
      fix: sizing && fixOf(sizing, 'slot'),
    },
    sections: [
      ...(critical ? [loopSection('Critical loop', critical)] : []),
      ...(isHeldBack ? [loopSection('Slowest loop with unbounded queues', ideal)] : []),
    ],
  };
};
