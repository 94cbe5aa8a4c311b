import { applyReworks } from '../../edit/rework';
import { fraction } from '../../graph/ratio';
import { plural } from '../../model/names';
import type { Spotlight } from '../state/spotlight';
import type { Ask } from './report';

export const schedule: Ask = async (service, ...args) => {
  const { rate, words, latencies, fractional, reworks, text } = await service.schedule(...args);
  const changes = [
    ...latencies.map((own) => ({ ...own, text: `+${plural(own.added, 'register')}` })),
    ...fractional.map((own) => ({ ...own, text: `fractional register, held on ${own.hold}` })),
  ];
  const whole: Spotlight = {
    channels: changes.flatMap(({ lit }) => lit.channels),
    nodes: [],
    callouts: changes.map(({ path, text: what }) => ({ channel: path, text: what })),
  };
  return {
    verdict: fraction(rate),
    lead: {
      cells: [text],
      spotlight: changes.length > 0 ? () => whole : undefined,
      fix: { label: 'Remove the handshakes', apply: (model) => applyReworks(model, reworks) },
    },
    sections: [
      {
        head: ['Node', 'Fires on'],
        entries: words.map(({ path, word }) => ({
          cells: [path, word],
          spotlight: () => ({ channels: [], nodes: [path], callouts: [{ node: path, text: word }] }),
        })),
      },
      {
        head: ['Channel', 'Gets'],
        entries: changes.map(({ path, text: what, lit }) => ({
          cells: [path, what],
          spotlight: () => ({ ...whole, strong: lit }),
        })),
      },
    ],
  };
};
