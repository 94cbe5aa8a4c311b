import type { documents } from '../../worker/documents';
import { Service } from './service';

/** Reads files and lays modules out, off the page's thread. */
export const reader = new Service<typeof documents>(
  (name) => new Worker(new URL('../../worker/documents.worker.ts', import.meta.url), { type: 'module', name }),
);
