import { describeTechnology } from '../../performance/mtbf';
import { TechnologyFields } from '../clocks/TechnologyFields';
import type { Ask } from './report';

export const mtbf: Ask = async (service, model) => {
  const { crossings, text, technology } = await service.mtbf(model);
  const lead = `Mean time between failures: ${text}. ${describeTechnology(technology)}`;
  return {
    verdict: text,
    lead: { cells: [crossings.length === 0 ? 'The model has no synchroniser.' : lead] },
    sections: [
      {
        head: ['Synchroniser', 'Style', 'From', 'To', 'MTBF'],
        entries: crossings.map(({ path, style, from = '', to = '', text }) => ({
          cells: [path, style, from, to, text],
          spotlight: () => ({ channels: [], nodes: [path] }),
        })),
      },
    ],
    extra: <TechnologyFields />,
  };
};
