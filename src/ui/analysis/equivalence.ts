import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { grouped } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { useDocument, type Origin } from '../state/document';
import type { Ask, Entry } from './report';
import { sameIn } from './staleness';

const TONES = { same: 'good', different: 'bad', unknown: 'unsure' } as const;

/** For each open document, the file that it is compared with. */
const references = new WeakMap<Origin, { name: string; model: Model }>();

export function compareWith(name: string, model: Model): void {
  references.set(useDocument.getState().origin, { name, model });
}

const CHOOSE = 'Choose the other model with “Compare with a file”, in the Analyse menu.';

function referenceFor(model: Model): { name: string; model: Model } {
  const { origin } = useDocument.getState();
  const chosen = references.get(origin);
  if (chosen) return chosen;
  const opened = origin.pristine?.model;
  if (!opened) throw new InputError(CHOOSE);
  if (sameIn(['circuit'], opened, model))
    throw new InputError(
      `Nothing was compared: the circuit has not changed since the document was last opened or reloaded. ${CHOOSE}`,
    );
  return { name: 'the document as it was when last opened or reloaded', model: opened };
}

export const equivalence: Ask = async (service, model, ...rest) => {
  const reference = referenceFor(model);
  const twins = sameIn(['circuit'], reference.model, model) ? ', which has the very same circuit' : '';
  const { verdict, streams, text } = await service.compare(reference.model, model, ...rest);
  const entries = streams.map(({ path, agreed, difference, lit }): Entry => {
    const [here, there] = difference?.map((own) => (own ? describePacket(own.packet) : 'nothing')) ?? ['', ''];
    const callouts = difference && [{ channel: lit.channels[0], text: `${here}, not ${there}` }];
    return {
      cells: [path, grouped(agreed), here, there],
      tone: difference && 'bad',
      spotlight: () => ({ ...lit, callouts }),
    };
  });
  return {
    verdict,
    seeded: true,
    lead: {
      cells: [`${text} The second model is ${reference.name}${twins}.`],
      tone: TONES[verdict],
      spotlight: verdict === 'different' ? entries[0].spotlight : undefined,
    },
    sections: [{ head: ['Stream', 'Packets that agree', 'Then here', 'And there'], entries }],
  };
};
