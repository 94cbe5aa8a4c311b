// What is copied is a model file, so it can be pasted into another tab, another document or a text editor.
import { snapPoint } from '../../drawing/plane';
import { withTwinsMarked } from '../../elaborate/twins';
import { sizeOf } from '../../edit/change';
import { copy } from '../../edit/clipboard';
import { removeItems } from '../../edit/nodes';
import { addNote, withFrameContents } from '../../edit/placement';
import { writeGarland } from '../../file/write';
import type { Model } from '../../model/model';
import { isPortNode } from '../../primitives/registry';
import { insertionPoint } from '../canvas/adding';
import { currentModule, edit, useDocument } from '../state/document';
import { isTextField } from '../state/focus';
import { reportError, tell } from '../state/notices';
import { useScreen } from '../state/screen';
import { reader } from '../workers/reader';

const MAX_NOTE_LENGTH = 2000;

/** The document before the last cut, for what a model file cannot carry along. */
let beforeCut: { readonly model: Model; readonly origin: unknown } | undefined;

export function canCopy(): boolean {
  const { selection } = useDocument.getState();
  return sizeOf(selection) > selection.channels.size;
}

function copied(): Model {
  beforeCut = undefined;
  const { model, location, selection } = useDocument.getState();
  return copy(model, location.module, selection);
}

function removeCopied(): void {
  const { model, origin } = useDocument.getState();
  beforeCut = { model, origin };
  edit((model, module, selection) => {
    const chosen = withFrameContents(currentModule(), selection);
    const cutsPorts =
      module !== model.top && currentModule().nodes.some((node) => isPortNode(node) && chosen.nodes.has(node.name));
    const remarks = cutsPorts
      ? ['Paste the ports back into this module, and its instances get their wires again.']
      : [];
    return { model: removeItems(model, module, chosen), selection, remarks };
  });
}

export async function duplicate(): Promise<void> {
  const { insert } = await import('./pasting');
  if (canCopy()) insert(copied(), false);
}

async function pasteModel(text: string): Promise<void> {
  const { origin } = useDocument.getState();
  const [{ model }, { insert }] = await Promise.all([
    reader.call((remote) => remote.open('Clipboard', new TextEncoder().encode(text))),
    import('./pasting'),
  ]);
  if (origin !== useDocument.getState().origin) return;
  const uncut = beforeCut?.origin === origin ? beforeCut.model : undefined;
  if (insert(withTwinsMarked(model), true, uncut) && uncut) beforeCut = undefined;
}

async function pasteText(text: string): Promise<void> {
  if (text.trim() === '') return;
  if (text.trimStart().startsWith('{')) {
    await pasteModel(text);
  } else if (text.length > MAX_NOTE_LENGTH) {
    tell('The clipboard holds no model, and too much text for a note.');
  } else {
    edit((model, module) =>
      addNote(model, module, { text: text.replaceAll('\r', ''), at: snapPoint(insertionPoint()) }),
    );
  }
}

/** For the menus. The keys arrive as events, which need no permission. */
export async function copyFromMenu(cut: boolean): Promise<void> {
  if (!navigator.clipboard) return tell('This page may use the clipboard only from the keyboard.');
  await navigator.clipboard.writeText(writeGarland(copied()));
  if (cut) removeCopied();
}

export async function pasteFromMenu(): Promise<void> {
  const text = await navigator.clipboard?.readText().catch(() => undefined);
  if (text === undefined) return tell('This page may use the clipboard only from the keyboard.');
  await pasteText(text);
}

export function listenToClipboard(): void {
  const isOurs = ({ target }: Event): boolean => !isTextField(target) && !useScreen.getState().dialog;
  for (const type of ['copy', 'cut'] as const) {
    document.addEventListener(type, (event) => {
      if (!event.clipboardData || !isOurs(event) || !canCopy() || String(getSelection()) !== '') return;
      event.preventDefault();
      event.clipboardData.setData('text/plain', writeGarland(copied()));
      if (type === 'cut') removeCopied();
    });
  }
  document.addEventListener('paste', (event) => {
    if (!event.clipboardData || !isOurs(event)) return;
    event.preventDefault();
    pasteText(event.clipboardData.getData('text/plain')).catch(reportError);
  });
}
