import { isLink } from '../../file/linkPrefix';
import { messageOf } from '../../model/errors';
import { goTo } from '../state/document';
import { dismiss, notify } from '../state/notices';
import { goToCycle, useRun } from '../state/run';
import { chooseAndOpen, openBytes } from './open';

/** Opens the link in the address, if there is one, as a new document. Tells whether it did. */
export async function openLink(): Promise<boolean> {
  const fragment = location.hash;
  if (!isLink(fragment)) return false;
  // From here on a reload brings back the user's edits, not the link.
  history.replaceState(null, '', location.pathname + location.search);
  dismiss('link');
  try {
    const { readLink } = await import('../../file/link');
    const { file, view } = await readLink(fragment);
    if (!(await openBytes('The link', async () => file, { nameless: true, source: { kind: 'link' } }))) return false;
    goTo({ module: view.module, instance: view.instance });
    useRun.setState({ furthest: Math.max(0, view.cycle) });
    goToCycle(view.cycle);
    return true;
  } catch (error) {
    notify({
      key: 'link',
      tone: 'error',
      text: messageOf(error),
      action: { label: 'Open a file', run: () => void chooseAndOpen() },
    });
    return false;
  }
}
