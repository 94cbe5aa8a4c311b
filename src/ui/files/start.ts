import { setParam } from '../../edit/modules';
import type { Model } from '../../model/model';
import { openLink } from '../share/openLink';
import { recoverUnsaved, storedForThisTab } from '../storage/autosave';
import { readExample } from './examples';
import { openAsItIs, openBytes, openStored } from './open';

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

/** Opens what the address asks for, or else where the user left off, or else the first example. */
export async function openFirstDocument(): Promise<void> {
  await recoverUnsaved();
  window.addEventListener('hashchange', openLink);
  if (await openLink()) return;
  const query = new URLSearchParams(location.search);
  const name = query.get('open');
  // From here on a reload brings back the user's edits, not the file.
  if (name !== null) history.replaceState(null, '', location.pathname);
  if (name !== null && (await openServed(name, query.getAll('set')))) return;
  const stored = await storedForThisTab();
  if (!stored || !(await openStored(stored))) await openAsItIs('pipeline.xmas.json', await readExample('pipeline'));
}
