// A browser may clear a site's storage of its own accord, unless it has agreed not to.
import { create } from 'zustand';
import { recall, remember } from '../state/preferences';

export const MAY_BE_CLEARED =
  'This browser has not agreed to keep its storage. It may clear it when space runs short or after a long ' +
  'absence, so save what matters to a file.';

const REFUSED = 'persistence-refused';

/** A refusal is remembered, because a new page does not ask until it has work to keep. */
export const usePersistence = create(() => ({ refused: recall<boolean>(REFUSED) ?? false }));

function setRefused(refused: boolean): void {
  usePersistence.setState({ refused });
  remember(REFUSED, refused || undefined);
}

/** The browser may have agreed since it refused. Looking never puts a question to the user. */
export async function recheckPersistence(): Promise<void> {
  if (!usePersistence.getState().refused) return;
  const persisted = await navigator.storage?.persisted().catch(() => false);
  if (persisted) setRefused(false);
}

let asked = false;

/** Some browsers pass the question on to the user, so it is asked once a page, and only when there is work to keep. */
export async function askForPersistence(): Promise<void> {
  if (asked) return;
  asked = true;
  try {
    setRefused(!(await navigator.storage.persist()));
  } catch {
    // A site without HTTPS cannot ask.
    setRefused(true);
  }
}
