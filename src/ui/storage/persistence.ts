// A browser may clear a site's storage of its own accord, unless it has agreed not to.
import { create } from 'zustand';

export const MAY_BE_CLEARED =
  'This browser has not agreed to keep its storage. It may clear it when space runs short or after a long ' +
  'absence, so save what matters to a file.';

export const usePersistence = create(() => ({ refused: false }));

let asked = false;

/** Some browsers pass the question on to the user, so it is asked once a page, and only when there is work to keep. */
export async function askForPersistence(): Promise<void> {
  if (asked) return;
  asked = true;
  try {
    usePersistence.setState({ refused: !(await navigator.storage.persist()) });
  } catch {
    // A site without HTTPS cannot ask.
    usePersistence.setState({ refused: true });
  }
}
