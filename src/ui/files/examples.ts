import { openBytes } from './open';

const FILES = import.meta.glob<string>('../../../examples/*.xmas.json', { query: '?raw', import: 'default' });
const FIRST = 'pipeline.xmas.json';

/** Loaders of the files' texts, by file name. The one that the editor opens on comes first. */
export const EXAMPLES = new Map(
  Object.entries(FILES)
    .map(([path, load]) => [path.slice(path.lastIndexOf('/') + 1), load] as const)
    .sort(([a], [b]) => Number(b === FIRST) - Number(a === FIRST) || a.split('.')[0].localeCompare(b.split('.')[0])),
);

export function openExample(name = FIRST): Promise<boolean> {
  return openBytes(name, async () => new TextEncoder().encode(await EXAMPLES.get(name)!()));
}
