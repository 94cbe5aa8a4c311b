import type { Equation } from '../../analysis/invariants/equations';
import { grouped } from '../../model/names';
import type { Entry, Question } from './report';

export function equationEntry({ text, lit }: Equation): Entry {
  return { cells: [text], spotlight: () => ({ ...lit, strong: lit }) };
}

export const invariants: Question = {
  title: 'Invariants',
  verb: 'Derive invariants',
  help: 'The linear relations between the occupancies of queues that hold in every cycle.',
  async ask(service, ...args) {
    const equations = await service.invariants(...args);
    const text =
      equations.length === 0
        ? 'No linear relation ties the queues to each other.'
        : 'These hold in every cycle of every run. A queue’s name stands for the number of packets in it.';
    return {
      verdict: grouped(equations.length),
      lead: { cells: [text] },
      sections: [{ head: ['Invariant'], entries: equations.map(equationEntry) }],
    };
  },
};
