// Writes and stores large documents, which would hold the page up.
import { transfer } from 'comlink';
import { writeGarland } from '../../file/write';
import { assemble, type Chunk, type Remainder } from '../../worker/chunks';
import { serve } from '../../worker/serve';
import { storeOrReuse, type Draft, type StoreResult } from './database';

const chunks: Chunk[] = [];
const bytesOf = (remainder: Remainder): Uint8Array =>
  new TextEncoder().encode(writeGarland(assemble(remainder, chunks)));

const writer = {
  receive(chunk: Chunk): void {
    chunks.push(chunk);
  },
  write(remainder: Remainder): Uint8Array {
    const bytes = bytesOf(remainder);
    return transfer(bytes, [bytes.buffer]);
  },
  storeOrReuse: (
    draft: Omit<Draft, 'bytes'>,
    contents: Uint8Array | Remainder,
    taken?: readonly string[],
  ): Promise<StoreResult> =>
    storeOrReuse({ ...draft, bytes: contents instanceof Uint8Array ? contents : bytesOf(contents) }, taken),
};

export type Writer = typeof writer;
serve(writer);
