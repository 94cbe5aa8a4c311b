// A closing page cannot wait for IndexedDB, so it leaves its last changes where writing is immediate.
import { decodeText } from '../../text/decode';
import { contentsOf, type DocumentState } from '../state/document';
import { recall, remember, rememberedKeys } from '../state/preferences';
import { storeOrReuse, type Draft } from './database';
import { perhapsOpenElsewhere, tellOtherTabs, writer } from './tabs';

const PREFIX = 'unsaved.';

let count = 0;

/** How often this page has left a stash. */
export function stashCount(): number {
  return count;
}

/** Tells whether it worked. */
export function leaveStash(draft: Omit<Draft, 'bytes'>, state: DocumentState): boolean {
  count++;
  return remember(PREFIX + writer, { ...draft, bytes: decodeText(contentsOf(state)) });
}

export function dropStash(): void {
  remember(PREFIX + writer, undefined);
}

/** Stores what closed pages have left behind. */
export async function recoverStashes(): Promise<void> {
  for (const key of rememberedKeys(PREFIX)) {
    const left = recall<Omit<Draft, 'bytes'> & { bytes: string }>(key);
    if (!left) continue;
    const draft = { ...left, bytes: new TextEncoder().encode(left.bytes) };
    try {
      // The closing page may have finished its write after all, so a twin is looked for.
      const taken = (await perhapsOpenElsewhere()).filter((id) => id !== left.id);
      const { stored } = await storeOrReuse(draft, taken);
      if (recall('document', 'sessionStorage') === left.id) remember('document', stored.id, 'sessionStorage');
      remember(key, undefined);
      tellOtherTabs();
    } catch {
      // It stays for the next start, and saving the open document will report the cause.
    }
  }
}
