// Tells the user what other tabs have done to the open document.
import { dismiss, notify, reportError } from '../state/notices';
import { storeAgain, useAutosave } from '../storage/autosave';
import { findDocument } from '../storage/database';
import { openStored } from './open';

const KEY = 'other tab';

async function openLatest(id: string): Promise<void> {
  const stored = await findDocument(id);
  if (stored) await openStored(stored);
}

export function warnOfOtherTabs(): void {
  useAutosave.subscribe(({ status, id }, before) => {
    if (status === before.status) return;
    dismiss(KEY);
    if (status === 'stale' && id) {
      notify({
        key: KEY,
        tone: 'info',
        text: 'Another tab has a later version of this document. An edit here starts a copy.',
        action: { label: 'Open the latest', run: () => void openLatest(id).catch(reportError) },
      });
    } else if (status === 'deleted') {
      notify({
        key: KEY,
        tone: 'warning',
        text: "This document has been deleted from the browser's storage. Only this tab still has it.",
        action: { label: 'Keep it', run: storeAgain },
      });
    }
  });
}
