// Writes and stores large documents, which would hold the page up.
import { transfer } from 'comlink';
import { writeGarland } from '../../formats/garland/write';
import { assemble, type Parcel, type Remainder } from '../../worker/parcels';
import { serve } from '../../worker/serve';
import { shelve, type Draft, type Shelved } from './shelf';

const parcels: Parcel[] = [];
const bytesOf = (remainder: Remainder): Uint8Array =>
  new TextEncoder().encode(writeGarland(assemble(remainder, parcels)));

const scribe = {
  receive: (parcel: Parcel): void => void parcels.push(parcel),
  write(remainder: Remainder): Uint8Array {
    const bytes = bytesOf(remainder);
    return transfer(bytes, [bytes.buffer]);
  },
  shelve: (
    draft: Omit<Draft, 'bytes'>,
    contents: Uint8Array | Remainder,
    taken?: readonly string[],
  ): Promise<Shelved> =>
    shelve({ ...draft, bytes: contents instanceof Uint8Array ? contents : bytesOf(contents) }, taken),
};

export type Scribe = typeof scribe;
serve(scribe);
