// Keeps the open document in the browser's storage, and knows whether it is there.
import { create } from 'zustand';
import type { Model } from '../../model/model';
import { plural } from '../../model/names';
import { useDocument, type DocumentState, type Origin } from '../state/document';
import { dismiss, notify } from '../state/notices';
import { recall, remember } from '../state/preferences';
import {
  findDocument,
  freshId,
  listDocuments,
  relabel,
  type Draft,
  type Labels,
  type Source,
  type StoredDocument,
} from './database';
import { fileNameOf, fileStateOf, shownTitle, useOwnFile } from './ownFile';
import { askForPersistence } from './persistence';
import { downloadDocument, onDisk } from './save';
import { dropStash, leaveStash, stashCount } from './stash';
import { markOpen, perhapsOpenElsewhere, tellOtherTabs, watchStorage, writer } from './tabs';
import { saveView } from './view';
import { storeDocument } from './writer';

const DELAY_MS = 300;
const RETRY_MS = 5000;

/**
 * `blank` is the untouched sheet that stands in until the first document has opened. A `stale` document has a later
 * version in storage, from another tab.
 */
export type Status = 'blank' | 'saving' | 'saved' | 'failed' | 'stale' | 'deleted';

/** The open document's place in storage. */
interface Entry {
  readonly origin: Origin;
  id: string;
  source?: Source;
  /** The record as this tab last read or wrote it. */
  stored?: StoredDocument;
  saved?: Model;
  /** How the record in storage has come to differ from that. */
  divergence?: 'stale' | 'deleted';
}

const blank = useDocument.getState();
let entry: Entry = { origin: blank.origin, id: freshId(), saved: blank.model };
let timer: ReturnType<typeof setTimeout> | undefined;
let writing = Promise.resolve(true);

/** `id` is that of the open document, once it is stored. */
export const useAutosave = create<{ status: Status; id?: string }>(() => ({ status: 'blank' }));

/** Called just before a document replaces the open one. */
export function adopt(origin: Origin, stored?: StoredDocument, source = stored?.source): void {
  if (entry.stored) saveView(entry.id);
  entry = { origin, id: stored?.id ?? freshId(), source, stored, saved: stored && origin.pristine?.model };
  markOpen(entry.id);
  useAutosave.setState({ id: stored?.id });
  if (!stored) return;
  reopenOnReload(stored.id);
  // Another tab may have written while this one was reading.
  lookAtStorage();
}

function reopenOnReload(id: string): void {
  remember('document', id, 'sessionStorage');
}

function labelsOf(state: DocumentState): Labels {
  return { title: shownTitle(state), fileName: fileNameOf(state), file: fileStateOf(state) };
}

function unsaved(): Omit<Draft, 'bytes'> | undefined {
  const state = useDocument.getState();
  if (entry.origin !== state.origin || entry.saved === state.model) return undefined;
  const nodes = state.model.modules.reduce((sum, module) => sum + module.nodes.length, 0);
  const base = entry.stored?.revision ?? 0;
  return { id: entry.id, base, writer, summary: plural(nodes, 'node'), source: entry.source, ...labelsOf(state) };
}

function showStatus(): void {
  let status: Status = entry.divergence ?? 'saved';
  if (!entry.stored) status = 'blank';
  if (unsaved()) status = 'saving';
  useAutosave.setState({ status });
}

async function storeDraft(draft: Omit<Draft, 'bytes'>): Promise<void> {
  const own = entry;
  const state = useDocument.getState();
  const taken = draft.base === 0 ? await perhapsOpenElsewhere() : undefined;
  const { stored, conflict } = await storeDocument(state, draft, taken);
  tellOtherTabs();
  if (own !== entry) return;
  Object.assign(own, { id: stored.id, source: stored.source, stored, saved: state.model, divergence: undefined });
  if (stored.id !== useAutosave.getState().id) markOpen(stored.id);
  useAutosave.setState({ id: stored.id });
  reopenOnReload(stored.id);
  if (state.history.past.length > 0) void askForPersistence();
  if (!conflict) return;
  const text =
    'This document was also changed in another tab. Your changes here go on as a copy: both are under Documents.';
  notify({ key: 'conflict', tone: 'warning', text });
}

/** Saving to a file changes what the list says of a document, and makes no new version. */
async function storeLabels(): Promise<void> {
  const own = entry;
  if (!own.stored || own.divergence || unsaved()) return;
  const labels = labelsOf(useDocument.getState());
  const { title, fileName, file } = own.stored;
  if (labels.title === title && labels.fileName === fileName && labels.file === file) return;
  await relabel(own.stored, labels);
  own.stored = { ...own.stored, ...labels };
  tellOtherTabs();
}

function reportFailure(error: unknown): void {
  const cause = (error as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'blocked';
  if (useAutosave.getState().status !== 'failed') {
    notify({
      key: 'storage',
      tone: 'error',
      text: `This browser's storage is ${cause}, so your work is not being saved.`,
      life: 'lasting',
      action: { label: 'Download', run: downloadDocument },
    });
  }
  useAutosave.setState({ status: 'failed' });
  timer ??= setTimeout(flush, RETRY_MS);
}

async function write(): Promise<boolean> {
  const draft = unsaved();
  const stashes = stashCount();
  try {
    if (draft) await storeDraft(draft);
    await storeLabels();
    // A stash that was left during this write holds later changes.
    if (stashCount() === stashes) dropStash();
    dismiss('storage');
    showStatus();
    return true;
  } catch (error) {
    reportFailure(error);
    return false;
  }
}

/** Stores the open document now, and tells whether that worked. */
export function flush(): Promise<boolean> {
  clearTimeout(timer);
  timer = undefined;
  writing = writing.then(write);
  return writing;
}

function storeAfter(delay: number): void {
  if (useAutosave.getState().status !== 'failed') useAutosave.setState({ status: 'saving' });
  timer ??= setTimeout(flush, delay);
}

/** Puts a deleted document back. */
export function storeAgain(): void {
  entry.saved = undefined;
  void flush();
}

async function checkRecord(): Promise<void> {
  const own = entry;
  if (!own.stored) return;
  const found = await findDocument(own.id);
  const changed = found && found.revision !== own.stored.revision && found.writer !== writer;
  own.divergence = changed ? 'stale' : undefined;
  if (!found) own.divergence = 'deleted';
  if (useAutosave.getState().status !== 'failed') showStatus();
}

/** It waits its turn among the writes. Storage that cannot be read is reported by the next of them. */
function lookAtStorage(): void {
  writing = writing.then(async (worked) => {
    await checkRecord().catch(() => {});
    return worked;
  });
}

function isOnlyHere(): boolean {
  const { status } = useAutosave.getState();
  return (status === 'failed' || status === 'deleted') && !onDisk.has(useDocument.getState().model);
}

/** Whether the open document may be replaced: it is stored, or in a file, or the user gives it up. */
export async function secureDocument(): Promise<boolean> {
  // Storing a large one takes long enough for it to be edited meanwhile.
  let stored = await flush();
  while (stored && unsaved()) stored = await flush();
  if (!isOnlyHere()) return true;
  return confirm('The open document is not stored in this browser, and has changes that are in no file. Discard them?');
}

/** Tells whether the latest changes will outlive the page. */
function stash(): boolean {
  const draft = unsaved();
  if (entry.stored || draft) saveView(entry.id);
  if (!draft) return true;
  reopenOnReload(draft.id);
  return leaveStash(draft, useDocument.getState());
}

/** What this tab had open before a reload, or else the latest document. */
export async function storedForThisTab(): Promise<StoredDocument | undefined> {
  const documents = await listDocuments().catch(() => undefined);
  const wanted = recall<string>('document', 'sessionStorage');
  const own = documents?.find(({ id }) => id === wanted);
  if (documents && wanted && !own) {
    notify({
      key: 'gone',
      tone: 'info',
      text: "The document that this tab had open is not in this browser's storage.",
    });
  }
  return own ?? documents?.[0];
}

export function startAutosave(): void {
  let leaving = false;
  useDocument.subscribe(({ model }, before) => {
    if (model === before.model) return;
    storeAfter(DELAY_MS);
    if (leaving) stash();
  });
  useOwnFile.subscribe(({ file }) => {
    if (file) storeAfter(0);
  });
  watchStorage(lookAtStorage);
  window.addEventListener('pagehide', () => {
    leaving = true;
    stash();
  });
  window.addEventListener('pageshow', () => {
    leaving = false;
    lookAtStorage();
  });
  document.addEventListener('visibilitychange', () => {
    if (!document.hidden) return;
    const isStashed = stash();
    if (isStashed) void flush();
  });
  window.addEventListener('beforeunload', (event) => {
    const lost = !stash() && !onDisk.has(useDocument.getState().model);
    if (lost || isOnlyHere()) event.preventDefault();
  });
}
