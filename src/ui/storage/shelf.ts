// Documents in IndexedDB. Later releases must be able to read what is written here.
import { openDB, type DBSchema, type IDBPDatabase } from 'idb';

export interface Version {
  readonly revision: number;
  readonly time: number;
}

export interface StoredDocument extends Version {
  readonly id: string;
  readonly title: string;
  readonly fileName?: string;
  readonly size: number;
  /** What tells it from others of its title, such as its number of nodes. */
  readonly summary: string;
  /** The page that wrote the latest revision. */
  readonly writer: string;
  /** Oldest first. */
  readonly earlier: readonly Version[];
}

/** A document as one page wants it stored. `base` is the revision that it started from, or 0 for a new one. */
export interface Draft extends Pick<StoredDocument, 'id' | 'title' | 'summary' | 'fileName' | 'writer'> {
  readonly base: number;
  readonly bytes: Uint8Array;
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

export async function readVersion(id: string, revision: number): Promise<Uint8Array> {
  const bytes = await (await database()).get('contents', [id, revision]);
  if (!bytes) throw new Error('Another tab has changed or deleted this document. Open it again from the list.');
  return bytes;
}

/** The stored document that is exactly this file, so that opening a file twice does not list it twice. */
async function findTwin({ bytes, fileName }: Draft): Promise<StoredDocument | undefined> {
  for (const stored of await listDocuments()) {
    if (stored.size !== bytes.length || stored.fileName !== fileName) continue;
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

/** Stores a draft. If another page has written the document since, it becomes a new document, with a new id. */
async function store({ base, bytes, ...draft }: Draft): Promise<StoredDocument> {
  const transaction = (await database()).transaction(['documents', 'contents'], 'readwrite');
  const [documents, contents] = [transaction.objectStore('documents'), transaction.objectStore('contents')];
  const write = async (): Promise<StoredDocument> => {
    const found = await documents.get(draft.id);
    const conflict = found && found.revision !== base && found.writer !== draft.writer;
    const old = conflict ? undefined : found;
    const time = Date.now();
    const most = Math.min(MAX_VERSIONS, Math.floor(MAX_BYTES_OF_VERSIONS / bytes.length));
    const earlier = old ? versionsToKeep(old.earlier, { revision: old.revision, time: old.time }, time, most) : [];
    const id = conflict ? freshId() : draft.id;
    const stored = { ...draft, id, revision: (old?.revision ?? 0) + 1, time, size: bytes.length, earlier };
    await contents.put(bytes, [id, stored.revision]);
    await documents.put(stored);
    for (const { revision } of old ? [...old.earlier, old] : []) {
      if (!earlier.some((version) => version.revision === revision)) await contents.delete([id, revision]);
    }
    return stored;
  };
  return (await Promise.all([write(), transaction.done]))[0];
}

/** Stores a draft, unless it is `isNew` and the very same file is there already. */
export async function shelve(draft: Draft, isNew: boolean): Promise<{ stored: StoredDocument; twin: boolean }> {
  const twin = isNew ? await findTwin(draft) : undefined;
  return { stored: twin ?? (await store(draft)), twin: twin !== undefined };
}

export async function removeDocument(id: string): Promise<void> {
  const transaction = (await database()).transaction(['documents', 'contents'], 'readwrite');
  await Promise.all([
    transaction.objectStore('documents').delete(id),
    transaction.objectStore('contents').delete(IDBKeyRange.bound([id, 0], [id, Infinity])),
    transaction.done,
  ]);
}
