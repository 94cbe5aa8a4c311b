// The topics of the built-in library that have been loaded.
import { create } from 'zustand';
import { FIRST_TOPIC } from '../../library/contents';
import { findModule, type Model } from '../../model/model';
import { reportError } from './notices';

interface Topics {
  readonly topics: readonly Model[];
  /** Models that hold the topics' modules, each with all that it uses. */
  readonly homes: readonly Model[];
}

export const useTopics = create<Topics>(() => ({ topics: [FIRST_TOPIC], homes: [FIRST_TOPIC] }));

export async function preloadTopics(): Promise<void> {
  const [{ LIBRARY, TOPICS }, { PROTOCOLS }] = await Promise.all([
    import('../../library/library'),
    import('../../library/protocols'),
  ]);
  useTopics.setState({ topics: [...TOPICS, ...PROTOCOLS], homes: [LIBRARY, ...PROTOCOLS] });
}

export function loadTopics(): void {
  preloadTopics().catch(() =>
    reportError(new Error('A part of the library could not be loaded. Check the connection, then reload the page.')),
  );
}

/** The model that holds a built-in module, with all that it uses. */
export function homeOf(module: string): Model {
  const { homes } = useTopics.getState();
  return homes.find((home) => findModule(home, module)) ?? homes[0];
}
