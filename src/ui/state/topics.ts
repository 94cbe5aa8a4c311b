// The topics of the built-in library that have been loaded.
import { create } from 'zustand';
import { LIBRARY, TOPICS } from '../../library/library';
import { findModule, type Model } from '../../model/model';
import { reportError } from './notices';

export const useTopics = create<{ topics: readonly Model[] }>(() => ({ topics: TOPICS }));

export function loadProtocols(): void {
  import('../../library/protocols').then(
    ({ PROTOCOLS }) => useTopics.setState({ topics: [...TOPICS, ...PROTOCOLS] }),
    () =>
      reportError(new Error('A part of the library could not be loaded. Check the connection, then reload the page.')),
  );
}

/** The model that holds a built-in module, with all that it uses. */
export function homeOf(module: string): Model {
  if (findModule(LIBRARY, module)) return LIBRARY;
  return useTopics.getState().topics.find((topic) => findModule(topic, module)) ?? LIBRARY;
}
