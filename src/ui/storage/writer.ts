// Turns a document into a file, or stores it. A worker does that for a large one, and the page if the worker fails.
import type { Remote } from 'comlink';
import { isLarge, sendChunks, type Remainder } from '../../worker/chunks';
import { contentsOf, type DocumentState } from '../state/document';
import { Service, WorkerLost } from '../workers/service';
import { storeOrReuse, type Draft, type StoreResult } from './database';
import type { Writer } from './writer.worker';

/** Each job has a worker of its own, so chunks never mix and its memory is soon given back. */
async function delegate<Result>(
  { model, origin }: DocumentState,
  inWorker: (remote: Remote<Writer>, contents: Uint8Array | Remainder) => Promise<Result>,
  inPage: () => Result | Promise<Result>,
): Promise<Result> {
  if (!isLarge(model)) return inPage();
  const service = new Service<Writer>(
    (name) => new Worker(new URL('./writer.worker.ts', import.meta.url), { type: 'module', name }),
  );
  try {
    return await service.call(async (remote) => {
      if (origin.pristine?.model === model) return inWorker(remote, origin.pristine.bytes);
      const remainder = await sendChunks(model, (chunk) => remote.receive(chunk));
      return inWorker(remote, remainder);
    });
  } catch (error) {
    if (error instanceof WorkerLost) return inPage();
    throw error;
  } finally {
    service.end();
  }
}

export function fileOf(state: DocumentState): Promise<Uint8Array> {
  return delegate(
    state,
    async (remote, contents) => (contents instanceof Uint8Array ? contents : remote.write(contents)),
    () => contentsOf(state),
  );
}

export function storeDocument(
  state: DocumentState,
  draft: Omit<Draft, 'bytes'>,
  taken?: readonly string[],
): Promise<StoreResult> {
  return delegate(
    state,
    (remote, contents) => remote.storeOrReuse(draft, contents, taken),
    () => storeOrReuse({ ...draft, bytes: contentsOf(state) }, taken),
  );
}
