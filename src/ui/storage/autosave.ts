import { create } from 'zustand';
import { decodeText } from '../../formats/text';
import type { Model } from '../../model/model';
import { plural } from '../../model/names';
import { downloadDocument, onDisk } from '../files/save';
import { contentsOf, titleOf, useDocument, type Origin } from '../state/document';
import { dismiss, notify } from '../state/notices';
import { recall, remember, rememberedKeys } from '../state/preferences';
import { shelveDocument } from './scribe';
import { freshId, listDocuments, shelve, type Draft, type StoredDocument } from './shelf';
import { saveView } from './view';

const DELAY_MS = 300;
const RETRY_MS = 5000;
const writer = freshId();

/** The open document's place in storage. */
interface Entry {
  readonly origin: Origin;
  id: string;
  base: number;
  saved?: Model;
}

let entry: Entry | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let writing = Promise.resolve(true);

export const useAutosave = create<{ status: 'saved' | 'saving' | 'failed'; id?: string }>(() => ({ status: 'saved' }));

/** Called just before a document replaces the open one. */
export function adopt(origin: Origin, stored?: StoredDocument): void {
  if (entry) saveView(entry.id);
  entry = { origin, id: stored?.id ?? freshId(), base: stored?.revision ?? 0, saved: stored && origin.pristine?.model };
  if (stored) announce(stored.id);
}

function announce(id: string): void {
  useAutosave.setState({ id });
  remember('document', id, 'sessionStorage');
}

function unsaved(): Omit<Draft, 'bytes'> | undefined {
  const state = useDocument.getState();
  if (entry?.origin !== state.origin || entry.saved === state.model) return undefined;
  const { id, base, origin } = entry;
  const summary = plural(
    state.model.modules.reduce((sum, { nodes }) => sum + nodes.length, 0),
    'node',
  );
  return { id, base, writer, summary, title: titleOf(state), fileName: origin.fileName };
}

async function write(): Promise<boolean> {
  const [draft, own, state] = [unsaved(), entry!, useDocument.getState()];
  const { model } = state;
  try {
    if (draft) {
      const { stored, twin } = await shelveDocument(state, draft);
      Object.assign(own, { id: stored.id, base: stored.revision, saved: model });
      announce(stored.id);
      if (!twin && stored.id !== draft.id) {
        const text =
          'This document was also changed in another tab. Your changes here go on as a copy: both are under Documents.';
        notify({ key: 'conflict', tone: 'warning', text });
      }
    }
    remember(`unsaved.${writer}`, undefined);
    dismiss('storage');
    if (useDocument.getState().model === model) useAutosave.setState({ status: 'saved' });
    return true;
  } catch (error) {
    const cause = (error as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'blocked';
    const text = `This browser's storage is ${cause}, so your work is not being saved.`;
    if (useAutosave.getState().status !== 'failed') {
      notify({
        key: 'storage',
        tone: 'error',
        text,
        life: 'lasting',
        action: { label: 'Download', run: downloadDocument },
      });
    }
    useAutosave.setState({ status: 'failed' });
    timer ??= setTimeout(flush, RETRY_MS);
    return false;
  }
}

/** Stores the open document now, and tells whether that worked. */
export function flush(): Promise<boolean> {
  clearTimeout(timer);
  timer = undefined;
  return (writing = writing.then(write));
}

/** Whether the open document may be replaced: it is stored, or in a file, or the user gives it up. */
export async function secureDocument(): Promise<boolean> {
  // Storing a large one takes long enough for it to be edited meanwhile.
  let stored = await flush();
  while (stored && unsaved()) stored = await flush();
  if (stored || onDisk.has(useDocument.getState().model)) return true;
  return confirm(
    'The open document could not be stored in this browser, and has changes that are in no file. Discard them?',
  );
}

/** A closing page cannot wait for IndexedDB, so it leaves its last changes where writing is immediate. */
function stash(): boolean {
  if (entry) saveView(entry.id);
  const draft = unsaved();
  if (!draft) return true;
  announce(draft.id);
  return remember(`unsaved.${writer}`, { ...draft, bytes: decodeText(contentsOf(useDocument.getState())) });
}

/** Stores what closed pages have left behind. */
export async function recoverUnsaved(): Promise<void> {
  for (const key of rememberedKeys('unsaved.')) {
    const left = recall<Omit<Draft, 'bytes'> & { bytes: string }>(key);
    if (!left) continue;
    const draft = { ...left, bytes: new TextEncoder().encode(left.bytes) };
    try {
      const { id } = (await shelve(draft, true)).stored;
      if (recall('document', 'sessionStorage') === left.id) announce(id);
      remember(key, undefined);
    } catch {
      // It stays for the next start, and saving the open document will report the cause.
    }
  }
}

/** What this tab had open before a reload, or else the latest document. */
export async function storedForThisTab(): Promise<StoredDocument | undefined> {
  const documents = await listDocuments().catch(() => []);
  const wanted = recall<string>('document', 'sessionStorage');
  return documents.find(({ id }) => id === wanted) ?? documents[0];
}

export function startAutosave(): void {
  useDocument.subscribe(({ model }, before) => {
    if (model === before.model) return;
    if (useAutosave.getState().status !== 'failed') useAutosave.setState({ status: 'saving' });
    timer ??= setTimeout(flush, DELAY_MS);
  });
  window.addEventListener('pagehide', stash);
  document.addEventListener('visibilitychange', () => document.hidden && stash() && void flush());
  window.addEventListener('beforeunload', (event) => {
    const safe = stash() && useAutosave.getState().status !== 'failed';
    if (!safe && !onDisk.has(useDocument.getState().model)) event.preventDefault();
  });
}
