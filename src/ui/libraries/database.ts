// Libraries in IndexedDB. Later releases must be able to read what is written here. They have a database of their own:
// a new store among the documents' would need a new version of that, which earlier releases could no longer open.
import { openDB, type DBSchema, type IDBPDatabase } from 'idb';

export interface StoredLibrary {
  readonly name: string;
  readonly fileName: string;
  readonly time: number;
  /** A model file. */
  readonly bytes: Uint8Array;
}

interface Schema extends DBSchema {
  libraries: { key: string; value: StoredLibrary };
}

/** Tells the other tabs that the libraries have changed. */
export const announcements = new BroadcastChannel('garland.libraries');

async function withDatabase<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  const database = await openDB<Schema>('garland-libraries', 1, {
    upgrade(fresh) {
      fresh.createObjectStore('libraries', { keyPath: 'name' });
    },
  });
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

export function listLibraries(): Promise<StoredLibrary[]> {
  return withDatabase((database) => database.getAll('libraries'));
}

export async function storeLibrary(library: StoredLibrary): Promise<void> {
  await withDatabase((database) => database.put('libraries', library));
  announcements.postMessage('changed');
}

export async function deleteLibrary(name: string): Promise<void> {
  await withDatabase((database) => database.delete('libraries', name));
  announcements.postMessage('changed');
}
