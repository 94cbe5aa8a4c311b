// What the tabs of one browser tell each other about stored documents.
import { freshId, listDocuments } from './database';

/** This page, among all that write to storage. */
export const writer = freshId();

const CHANNEL = 'garland.documents';
const LOCK = 'garland.open';

const channel = new BroadcastChannel(CHANNEL);
let releaseLock: (() => void) | undefined;

export function tellOtherTabs(): void {
  channel.postMessage('changed');
}

/** Calls the listener whenever storage may have been changed from outside. Gives the function that ends this. */
export function watchStorage(listener: () => void): () => void {
  channel.addEventListener('message', listener);
  // Nobody announces that the browser has cleared its storage.
  window.addEventListener('focus', listener);
  return () => {
    channel.removeEventListener('message', listener);
    window.removeEventListener('focus', listener);
  };
}

/** Shows other tabs which document is open here. The browser frees the lock when the page goes, even by a crash. */
export function markOpen(id: string): void {
  releaseLock?.();
  const held = new Promise<void>((resolve) => (releaseLock = resolve));
  // Blocked storage refuses locks too, and saving reports that.
  navigator.locks?.request(`${LOCK} ${writer} ${id}`, () => held).catch(() => {});
}

/** The ids of the documents that other tabs have open. Undefined on a site without HTTPS, which has no locks. */
export async function openElsewhere(): Promise<string[] | undefined> {
  const locks = await navigator.locks?.query().catch(() => undefined);
  return locks?.held?.flatMap(({ name = '' }) => {
    const [kind, holder, id] = name.split(' ');
    return kind === LOCK && holder !== writer ? [id] : [];
  });
}

/** As `openElsewhere`, but where that cannot tell, every document that another page wrote. */
export async function perhapsOpenElsewhere(): Promise<string[]> {
  const known = await openElsewhere();
  if (known) return known;
  const documents = await listDocuments();
  return documents.filter((stored) => stored.writer !== writer).map(({ id }) => id);
}
