import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { grouped } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { useDocument, type Origin } from '../state/document';
import type { Ask, Entry } from './report';

const TONES = { same: 'good', different: 'bad', unknown: 'unsure' } as const;

/** For each open document, the file that it is compared with. */
const references = new WeakMap<Origin, { name: string; model: Model }>();

export function compareWith(name: string, model: Model): void {
  references.set(useDocument.getState().origin, { name, model });
}

export const equivalence: Ask = async (service, ...args) => {
  const { origin } = useDocument.getState();
  const { name, model } = references.get(origin) ?? {
    name: 'the document as it was opened',
    model: origin.pristine?.model,
  };
  if (!model) throw new InputError('Choose the other model with “Compare with a file”, in the Analyse menu.');
  const { verdict, streams, text } = await service.compare(model, ...args);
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
    lead: {
      cells: [`${text} The second model is ${name}.`],
      tone: TONES[verdict],
      spotlight: verdict === 'different' ? entries[0].spotlight : undefined,
    },
    sections: [{ head: ['Stream', 'Packets that agree', 'Then here', 'And there'], entries }],
  };
};
