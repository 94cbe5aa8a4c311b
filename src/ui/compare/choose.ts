// Asks what to compare the document with: a file, or a version that the browser has kept.
import { withoutMarks, withTwinsMarked } from '../../elaborate/twins';
import type { Model } from '../../model/model';
import { askForFiles, bytesOf } from '../files/gather';
import { useDocument } from '../state/document';
import { reportError } from '../state/notices';
import { showDialog, whileBusy, type Choice } from '../state/screen';
import { flush, useAutosave } from '../storage/autosave';
import { findDocument, readVersion } from '../storage/database';
import { reader } from '../workers/reader';
import { useBaseline } from './baseline';

function compareWith(label: string, model: Model): void {
  useBaseline.setState({ baseline: { label, model: withTwinsMarked(withoutMarks(model)) } });
}

async function compareWithBytes(label: string, read: () => Promise<Uint8Array>): Promise<void> {
  const { origin } = useDocument.getState();
  const { model } = await whileBusy(`Reading ${label}…`, async () => {
    const bytes = await read();
    return reader.call((remote) => remote.open(label, bytes));
  });
  // Another document may have been opened meanwhile.
  if (useDocument.getState().origin === origin) compareWith(label, model);
}

async function compareWithFile(): Promise<void> {
  const [file] = await askForFiles();
  if (file) await compareWithBytes(file.name, () => bytesOf(file));
}

/** The latest first. There are none where storage is blocked. */
async function storedVersions(): Promise<Choice[]> {
  await flush();
  const { id } = useAutosave.getState();
  const stored = id === undefined ? undefined : await findDocument(id).catch(() => undefined);
  if (!stored) return [];
  return stored.earlier.toReversed().map(({ revision, time }) => {
    const when = new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
    const read = (): Promise<Uint8Array> => readVersion(stored.id, revision);
    return { label: when, hint: 'An earlier version', choose: () => compareWithBytes(when, read).catch(reportError) };
  });
}

export async function chooseBaseline(): Promise<void> {
  const opened = useDocument.getState().origin.pristine?.model;
  const choices: Choice[] = [{ label: 'A file…', choose: () => compareWithFile().catch(reportError) }];
  if (opened) choices.push({ label: 'The document was opened', choose: () => compareWith('it was opened', opened) });
  showDialog({
    kind: 'pick',
    title: 'Show changes since',
    description: 'The drawing shows what has been added, removed, changed and moved. You can go on editing.',
    choices: [...choices, ...(await storedVersions())],
  });
}
