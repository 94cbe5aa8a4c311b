import { describeTechnology } from '../../analysis/clocks/mtbf';
import type { Question } from '../analysis/report';
import { TechnologyFields } from './forms';

export const mtbf: Question = {
  title: 'MTBF',
  verb: 'Work out the MTBF',
  help: 'The mean time between failures of each synchroniser, and of the whole design.',
  async ask(service, model) {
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
  },
};
