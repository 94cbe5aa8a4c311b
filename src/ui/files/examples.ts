import { MODEL_ENDING } from '../storage/disk';
import { openBytes } from './open';

const FILES = import.meta.glob<string>('../../../examples/*.xmas.json', { query: '?raw', import: 'default' });

export function readExample(name: string): Promise<string> {
  return FILES[`../../../examples/${name}${MODEL_ENDING}`]();
}

export function openExample(name: string): Promise<boolean> {
  return openBytes(name + MODEL_ENDING, async () => new TextEncoder().encode(await readExample(name)), {
    source: { kind: 'example', name },
  });
}
