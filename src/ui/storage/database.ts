// Documents in IndexedDB. Later releases must be able to read what is written here.
import { openDB, type DBSchema, type IDBPDatabase } from 'idb';

export interface Version {
  readonly revision: number;
  readonly time: number;
}

/** Where a document came from, if not from a file or from nothing. The time is that of the copy, or of the version. */
export type Source =
  | { readonly kind: 'link' | 'generator' | 'sweep' }
  /** One from the gallery has its name there. */
  | { readonly kind: 'example'; readonly name?: string }
  | { readonly kind: 'copy' | 'version'; readonly time: number };

/** Whether the user's file has the document's latest changes. */
export type FileState = 'current' | 'behind';

export interface Labels {
  readonly title: string;
  readonly fileName?: string;
  readonly file?: FileState;
}

export interface StoredDocument extends Version, Labels {
  readonly id: string;
  readonly source?: Source;
  readonly size: number;
  /** What tells it from others of its title, such as its number of nodes. */
  readonly summary: string;
  /** The page that wrote the latest revision. */
  readonly writer: string;
  /** Oldest first. */
  readonly earlier: readonly Version[];
}

/** A document as one page wants it stored. `base` is the revision that it started from, or 0 for a new one. */
export interface Draft extends Labels, Pick<StoredDocument, 'id' | 'summary' | 'source' | 'writer'> {
  readonly base: number;
  readonly bytes: Uint8Array;
}

export interface StoreResult {
  readonly stored: StoredDocument;
  /** Another page had changed the document, so the draft became a copy. */
  readonly conflict: boolean;
}

interface Schema extends DBSchema {
  documents: { key: string; value: StoredDocument };
  /** Model files, by document and revision. */
  contents: { key: [string, number]; value: Uint8Array };
}

const VERSION_SPACING_MS = 60_000;
const MAX_VERSIONS = 40;
const MAX_BYTES_OF_VERSIONS = 40 * 2 ** 20;

let opened: Promise<IDBPDatabase<Schema>> | undefined;

async function database(): Promise<IDBPDatabase<Schema>> {
  const forget = (): void => (opened = undefined);
  opened ??= openDB<Schema>('garland', 1, {
    upgrade(db) {
      db.createObjectStore('documents', { keyPath: 'id' });
      db.createObjectStore('contents');
    },
    terminated: forget,
  });
  opened.catch(forget);
  return opened;
}

export function freshId(): string {
  return [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join('');
}

/** The latest first. */
export async function listDocuments(): Promise<StoredDocument[]> {
  return (await (await database()).getAll('documents')).sort((a, b) => b.time - a.time);
}

export async function findDocument(id: string): Promise<StoredDocument | undefined> {
  return (await database()).get('documents', id);
}

export async function readVersion(id: string, revision: number): Promise<Uint8Array> {
  const bytes = await (await database()).get('contents', [id, revision]);
  if (!bytes) throw new Error('Another tab has changed or deleted this document. Open it again from the list.');
  return bytes;
}

/** The stored document that is exactly this file, so that opening a file twice does not list it twice. */
async function findTwin(draft: Draft, taken: readonly string[]): Promise<StoredDocument | undefined> {
  const { bytes, fileName, source } = draft;
  for (const stored of await listDocuments()) {
    if (stored.size !== bytes.length || stored.fileName !== fileName || taken.includes(stored.id)) continue;
    if (JSON.stringify(stored.source) !== JSON.stringify(source)) continue;
    const other = await (await database()).get('contents', [stored.id, stored.revision]);
    if (other?.every((byte, k) => byte === bytes[k])) return stored;
  }
  return undefined;
}

/** Keeps about one version a minute, and past `most` drops the one that is closest in time to its neighbours. */
export function versionsToKeep(earlier: readonly Version[], replaced: Version, now: number, most: number): Version[] {
  const last = earlier.at(-1);
  const worthKeeping = !last || Math.max(replaced.time - last.time, now - replaced.time) >= VERSION_SPACING_MS;
  const kept = worthKeeping ? [...earlier, replaced] : [...earlier];
  while (kept.length > Math.max(2, most)) {
    // Measured against their age, so that recent versions stay dense and old ones thin out.
    const gaps = kept.slice(1, -1).map(({ time }, k) => (kept[k + 2].time - kept[k].time) / (now - time + 1));
    kept.splice(1 + gaps.indexOf(Math.min(...gaps)), 1);
  }
  return kept;
}

/** Stores a draft. If another page has written or deleted the document since, it becomes a new one, with a new id. */
async function store({ base, bytes, ...draft }: Draft): Promise<StoreResult> {
  const transaction = (await database()).transaction(['documents', 'contents'], 'readwrite');
  const documents = transaction.objectStore('documents');
  const contents = transaction.objectStore('contents');
  const write = async (): Promise<StoreResult> => {
    const found = await documents.get(draft.id);
    const conflict = found !== undefined && found.revision !== base && found.writer !== draft.writer;
    // Under its old id its revisions would start again, and a third page could take one of them for its own.
    const deleted = !found && base > 0;
    const old = conflict ? undefined : found;
    const time = Date.now();
    const most = Math.min(MAX_VERSIONS, Math.floor(MAX_BYTES_OF_VERSIONS / bytes.length));
    const earlier = old ? versionsToKeep(old.earlier, { revision: old.revision, time: old.time }, time, most) : [];
    const id = conflict || deleted ? freshId() : draft.id;
    const source: Source | undefined = conflict ? { kind: 'copy', time } : draft.source;
    const stored = { ...draft, id, source, revision: (old?.revision ?? 0) + 1, time, size: bytes.length, earlier };
    await contents.put(bytes, [id, stored.revision]);
    await documents.put(stored);
    for (const { revision } of old ? [...old.earlier, old] : []) {
      if (!earlier.some((version) => version.revision === revision)) await contents.delete([id, revision]);
    }
    return { stored, conflict };
  };
  return (await Promise.all([write(), transaction.done]))[0];
}

/**
 * Stores a draft. With `taken`, the very same file is used in its place if it is there already. Those ids are left
 * alone: other tabs have them open, and would find themselves sharing one document.
 */
export async function storeOrReuse(draft: Draft, taken?: readonly string[]): Promise<StoreResult> {
  const twin = taken && (await findTwin(draft, taken));
  return twin ? { stored: twin, conflict: false } : store(draft);
}

/** Does nothing if another page has written or deleted the document since. */
export async function relabel({ id, revision }: StoredDocument, labels: Labels): Promise<void> {
  const transaction = (await database()).transaction('documents', 'readwrite');
  const write = async (): Promise<void> => {
    const found = await transaction.store.get(id);
    if (found?.revision === revision) await transaction.store.put({ ...found, ...labels });
  };
  await Promise.all([write(), transaction.done]);
}

export async function removeDocument(id: string): Promise<void> {
  const transaction = (await database()).transaction(['documents', 'contents'], 'readwrite');
  await Promise.all([
    transaction.objectStore('documents').delete(id),
    transaction.objectStore('contents').delete(IDBKeyRange.bound([id, 0], [id, Infinity])),
    transaction.done,
  ]);
}
