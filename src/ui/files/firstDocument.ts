// Which document the editor opens with.
import pipeline from '../../../examples/pipeline.xmas.json?raw';
import { setParam } from '../../edit/parameters';
import type { Model } from '../../model/model';
import { useDocument } from '../state/document';
import { notify } from '../state/notices';
import { storedForThisTab } from '../storage/autosave';
import { recoverStashes } from '../storage/stash';
import { openAsItIs, openBytes, openingCount, openStored } from './open';
import { openLink } from './openLink';

/** `garland serve FILE` names the file in the address, and offers it at `model`. */
function openServed(name: string, settings: readonly string[]): Promise<boolean> {
  const read = async (): Promise<Uint8Array> => {
    const response = await fetch('model');
    if (!response.ok) throw new Error(`${name}: The server does not offer this file.`);
    return new Uint8Array(await response.arrayBuffer());
  };
  const prepare = (opened: Model): Model =>
    settings.reduce((model, setting) => {
      const match = /^(.+)=(-?\d{1,15})$/.exec(setting);
      return match ? setParam(model, model.top, match[1], Number(match[2])) : model;
    }, opened);
  return openBytes(name, read, { prepare });
}

async function openFromAddress(): Promise<boolean> {
  if (await openLink()) return true;
  const query = new URLSearchParams(location.search);
  const name = query.get('open');
  if (name === null) return false;
  // From here on a reload brings back the user's edits, not the file.
  history.replaceState(null, '', location.pathname);
  return openServed(name, query.getAll('set'));
}

/** After a slow start the user may have begun on the blank sheet, or opened something. That is not replaced. */
async function openLastOrExample(isUntouched: () => boolean): Promise<void> {
  const openings = openingCount();
  const stored = await storedForThisTab();
  if (openingCount() !== openings) return;
  if (stored && isUntouched() && (await openStored(stored, isUntouched))) return;
  if (isUntouched()) {
    await openAsItIs('pipeline.xmas.json', pipeline, { source: { kind: 'example' }, stillWanted: isUntouched });
  } else if (stored) {
    notify({ key: 'start', tone: 'info', text: 'Your earlier work is under Documents: click the title.' });
  }
}

/** Opens what the address asks for, or else where the user left off, or else the first example. */
export async function openFirstDocument(): Promise<void> {
  const blank = useDocument.getState();
  let drawnOn = false;
  const stopWatching = useDocument.subscribe(({ model, origin }) => {
    if (origin === blank.origin) drawnOn = model !== blank.model;
  });
  await recoverStashes();
  window.addEventListener('hashchange', openLink);
  const opened = await openFromAddress();
  stopWatching();
  if (!opened) return openLastOrExample(() => useDocument.getState().model === blank.model);
  if (drawnOn) notify({ key: 'start', tone: 'info', text: 'What you drew while this opened is under Documents.' });
}
