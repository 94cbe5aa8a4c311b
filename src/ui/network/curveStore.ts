// Sweeps in IndexedDB, each with the very model that was swept, which a document's own entry lacks.
// Where that is blocked or full, they are merely forgotten.
import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import type { Sweep, SweepPoint, Task } from '../../noc/sweep/sweep';

export interface Measured {
  readonly task: Task;
  readonly point: SweepPoint;
}

/** One press of Sweep: a curve, or one for each value of a parameter. */
export interface Curves {
  readonly id: string;
  readonly time: number;
  /** The stored document that was swept. */
  readonly document?: string;
  readonly sweep: Sweep;
  /** The parameter along the curves, if it is not the load. */
  readonly along?: string;
  /** In the order of their tasks. */
  readonly points: readonly Measured[];
  /** Its entry in that document, as `keyOf` gives it. Without one, only the browser has it. */
  readonly kept?: string;
}

type Summary = Omit<Curves, 'sweep'>;

/** A sweep holds a whole model, so it is apart from the points, which are written again as they come. */
interface Schema extends DBSchema {
  curves: { key: string; value: Summary };
  sweeps: { key: string; value: Sweep };
}

/** Another tab may still show the curves of a document that it has not stored yet. */
const ORPHAN_LIFE_MS = 24 * 60 * 60 * 1000;

let opened: Promise<IDBPDatabase<Schema>> | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Works in the order of the calls, so that a late write never brings back what was removed. */
function inTurn<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T | undefined> {
  const attempt = async (): Promise<T | undefined> => {
    try {
      opened ??= openDB<Schema>('garland-sweeps', 1, {
        upgrade(database) {
          database.createObjectStore('curves', { keyPath: 'id' });
          database.createObjectStore('sweeps');
        },
      });
      return await work(await opened);
    } catch {
      opened = undefined;
      return undefined;
    }
  };
  const result = queue.then(attempt);
  queue = result;
  return result;
}

/** Tells whether it worked. */
export async function storeCurves({ sweep, ...summary }: Curves): Promise<boolean> {
  const stored = await inTurn(async (database) => {
    await database.put('curves', summary);
    const hasSweep = (await database.getKey('sweeps', summary.id)) !== undefined;
    if (!hasSweep) await database.put('sweeps', sweep, summary.id);
    return true;
  });
  return stored ?? false;
}

/** The oldest first. */
export async function readCurves(isWanted: (summary: Summary) => boolean): Promise<Curves[]> {
  const found = await inTurn(async (database) => {
    const all: Curves[] = [];
    for (const summary of (await database.getAll('curves')).filter(isWanted)) {
      const sweep = await database.get('sweeps', summary.id);
      if (sweep) all.push({ ...summary, sweep });
    }
    return all;
  });
  return found?.sort((a, b) => a.time - b.time) ?? [];
}

export async function removeCurves(isUnwanted: (summary: Summary) => boolean): Promise<void> {
  await inTurn(async (database) => {
    for (const { id } of (await database.getAll('curves')).filter(isUnwanted)) {
      await database.delete('sweeps', id);
      await database.delete('curves', id);
    }
  });
}

/** Removes the curves of documents that have been deleted. */
export function removeOrphans(documents: ReadonlySet<string | undefined>): Promise<void> {
  return removeCurves(({ document, time }) => !documents.has(document) && time < Date.now() - ORPHAN_LIFE_MS);
}
