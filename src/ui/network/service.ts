import { writeGarland } from '../../file/write';
import type { Model } from '../../model/model';
import type { network } from '../../worker/network';
import { openBytes } from '../files/open';
import { Service } from '../workers/service';

export type NetworkService = Service<typeof network>;

/** Each has a worker of its own, so cancelling its work is ending it. */
export function networkService(): NetworkService {
  return new Service(
    (name) => new Worker(new URL('../../worker/network.worker.ts', import.meta.url), { type: 'module', name }),
  );
}

export function openAsNew(name: string, model: Model | Promise<Model>, kind: 'generator' | 'sweep'): Promise<boolean> {
  return openBytes(name, async () => new TextEncoder().encode(writeGarland(await model)), {
    nameless: true,
    source: { kind },
  });
}
