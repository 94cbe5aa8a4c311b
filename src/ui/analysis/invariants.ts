import { grouped } from '../../model/names';
import type { Equation } from '../../verify/invariants/equations';
import type { Ask, Entry } from './report';

export function equationEntry({ text, lit }: Equation): Entry {
  return { cells: [text], spotlight: () => ({ ...lit, strong: lit }) };
}

export const invariants: Ask = async (service, ...args) => {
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
};
