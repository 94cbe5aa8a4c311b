// Every way to another document ends in `switchTo`, which first makes sure that the open one is safe.
import { proxy } from 'comlink';
import { withTwinsMarked } from '../../elaborate/twins';
import { writeGarland } from '../../file/write';
import { baseName } from '../../import/fileNames';
import { emptyModel, type Model } from '../../model/model';
import { assemble, type Chunk } from '../../worker/chunks';
import type { Asked, Contents } from '../../worker/importing';
import { replaceDocument, type Origin } from '../state/document';
import { dismiss, notify, reportError } from '../state/notices';
import { showDialog, whileBusy } from '../state/screen';
import { adopt, secureDocument, useAutosave } from '../storage/autosave';
import { readVersion, type Source, type StoredDocument, type Version } from '../storage/database';
import { pickFilesToOpen } from '../storage/disk';
import { useOwnFile, type OwnFile } from '../storage/ownFile';
import { handles, onDisk } from '../storage/save';
import { restoreView } from '../storage/view';
import { reader } from '../workers/reader';
import { askForFiles, bytesOf, readAll, type Gathered } from './gather';
import { withNotes } from '../../model/importNotes';

const NOTES_IN_A_NOTICE = 6;

interface Opening {
  readonly handle?: FileSystemFileHandle;
  readonly stored?: StoredDocument;
  readonly source?: Source;
  /** Asked just before the open document is replaced. */
  stillWanted?(): boolean;
  /** It comes from no file, so its name is only for messages. */
  readonly nameless?: boolean;
  /** The file to open among several, or in a zip file. */
  readonly chosen?: string;
  /** Changes the model before anyone sees it. */
  prepare?(model: Model): Model;
}

/** A slow file must not replace one that was asked for after it. */
let latest = 0;
/** An import that lacks files. Dropping one of them adds it. */
let waiting:
  | { readonly turn: number; readonly names: readonly string[]; add(files: readonly File[]): Promise<boolean> }
  | undefined;

async function switchTo(model: Model, origin: Origin, opening: Opening = {}, file?: OwnFile): Promise<boolean> {
  const { stored, source, stillWanted = () => true } = opening;
  if (!(await secureDocument()) || !stillWanted()) return false;
  // An error from before the first document says why it is not the one that was expected.
  if (useAutosave.getState().status !== 'blank') dismiss('error');
  for (const key of ['import', 'conflict', 'hint']) dismiss(key);
  adopt(origin, stored, source);
  useOwnFile.setState({ file });
  replaceDocument(model, origin);
  if (stored) restoreView(stored.id);
  return true;
}

export async function newDocument(): Promise<void> {
  latest++;
  const model = emptyModel();
  onDisk.add(model);
  await switchTo(model, { pristine: { model, bytes: new TextEncoder().encode(writeGarland(model)) } });
}

/** For a file that is known to be whole and laid out. It needs no reader, which a first visit then need not fetch. */
export async function openAsItIs(fileName: string, text: string, opening: Opening): Promise<void> {
  const model = JSON.parse(text) as Model;
  onDisk.add(model);
  await switchTo(model, { fileName, pristine: { model, bytes: new TextEncoder().encode(text) } }, opening);
}

function announce(text: string, notes: readonly string[], areKept: boolean): void {
  const run = (): void => {
    dismiss('import');
    showDialog({ kind: 'notes' });
  };
  const action = { label: 'Read the notes', run };
  const isLong = areKept && notes.length > NOTES_IN_A_NOTICE;
  notify({ key: 'import', tone: 'info', text, ...(isLong ? { action } : { details: notes }) });
}

/** Examples, links and the like have no file of the user's, and another tool's file is never saved to. */
function ownFileOf({ fileName, pristine }: Origin, { stored, source }: Opening): OwnFile | undefined {
  if (!fileName || !pristine || source) return undefined;
  if (stored && !stored.file) return undefined;
  return { name: fileName, model: stored?.file === 'behind' ? undefined : pristine.model };
}

function exampleOf({ stored, source = stored?.source }: Opening): Origin['example'] {
  return source?.kind === 'example' && source.name ? { name: source.name, isFresh: !stored } : undefined;
}

/** Tells whether it worked. If not, the user has been told why, and the open document is as it was. */
export async function openBytes(name: string, read: () => Promise<Contents>, opening: Opening = {}): Promise<boolean> {
  const { handle, stored, nameless, chosen, prepare } = opening;
  latest++;
  const turn = latest;
  try {
    return await whileBusy(`Opening ${name}…`, async (say) => {
      const contents = await read();
      const chunks: Chunk[] = [];
      const listener = proxy({
        onLayout: () => say(`Laying out ${name}…`),
        onChunk: (chunk: Chunk) => {
          chunks.push(chunk);
        },
      });
      const { opened, asked } = await reader.call((remote) => remote.openInChunks(name, contents, chosen, listener));
      if (turn !== latest) return true;
      if (asked) return ask(asked, name, contents, opening);
      if (!opened) throw new Error(`${name}: The reader gave no answer.`);
      const fileName = baseName(opened.path ?? name);
      const bytes = contents instanceof Uint8Array ? contents : contents.get(opened.path ?? name);
      const original = withTwinsMarked(assemble(opened, chunks));
      const noted = opened.imported ? withNotes(original, opened.notes) : original;
      const model = prepare?.(noted) ?? noted;
      const origin = {
        example: exampleOf(opening),
        fileName: stored || nameless ? stored?.fileName : fileName,
        pristine: opened.imported || nameless || !bytes ? undefined : { model: original, bytes },
      };
      // Another tool's file is never written over.
      if (handle && !opened.imported) handles.set(origin, handle);
      if (!stored) onDisk.add(model);
      if (!(await switchTo(model, origin, opening, ownFileOf(origin, opening)))) return false;
      if (opened.notes.length > 0)
        announce(`${opened.imported ? 'Imported' : 'Opened'} ${fileName}.`, opened.notes, opened.imported);
      return true;
    });
  } catch (error) {
    reportError(error);
    return false;
  }
}

function ask({ wants, paths, message, main }: Asked, name: string, contents: Contents, opening: Opening): false {
  if (wants === 'choice') {
    const choices = paths.map((path) => ({
      label: path,
      choose: () => void openBytes(name, async () => contents, { ...opening, chosen: path }),
    }));
    showDialog({
      kind: 'pick',
      title: 'Which model?',
      description: 'There are several. Choose the one to open.',
      choices,
    });
    return false;
  }
  const known = contents instanceof Uint8Array ? new Map([[name, contents]]) : contents;
  const importer = main ?? name;
  const folder = importer.slice(0, importer.lastIndexOf('/') + 1);
  const add = (files: readonly File[]): Promise<boolean> => {
    const beside: Gathered = files.map((file) => [folder + file.name, file]);
    const read = async (): Promise<Contents> => new Map([...known, ...(await readAll(name, beside))]);
    return openBytes(name, read, { chosen: main });
  };
  // Nothing can be added to a zip file.
  waiting = known.has(importer) ? { turn: latest, names: paths.map(baseName), add } : undefined;
  const run = async (): Promise<void> => {
    const files = await askForFiles();
    if (files.length > 0) await add(files);
  };
  notify({
    key: 'error',
    tone: 'error',
    // A browser sees only the files that it was given.
    text: waiting ? message.replace(/ (is|are) not beside it\.$/, ' must be opened with it.') : message,
    action: waiting && { label: paths.length > 1 ? 'Add them' : 'Add it', run },
  });
  return false;
}

/** A handle counts only for a single file. */
export async function openFiles(files: readonly File[], handle?: FileSystemFileHandle): Promise<boolean> {
  const incomplete = waiting?.turn === latest ? waiting : undefined;
  if (incomplete && files.some(({ name }) => incomplete.names.includes(name))) return incomplete.add(files);
  if (files.length > 1) return openSeveral('The files', async () => files.map((file) => [file.name, file]));
  return files.length === 1 && openBytes(files[0].name, () => bytesOf(files[0]), { handle });
}

export function openSeveral(name: string, gather: () => Promise<Gathered>): Promise<boolean> {
  return openBytes(name, async () => readAll(name, await gather()));
}

export async function chooseAndOpen(): Promise<void> {
  const picked = await pickFilesToOpen();
  await openFiles(await Promise.all(picked.map((handle) => handle.getFile())), picked[0]);
}

export async function chooseAndOpenFolder(): Promise<void> {
  const files = await askForFiles({ folder: true });
  if (files.length > 0)
    await openSeveral('The folder', async () => files.map((file) => [file.webkitRelativePath, file]));
}

export function openStored(stored: StoredDocument, stillWanted?: () => boolean): Promise<boolean> {
  return openBytes(stored.title, () => readVersion(stored.id, stored.revision), { stored, stillWanted });
}

/** Opens an earlier version as a new document. */
export function openVersion({ id, title, fileName }: StoredDocument, { revision, time }: Version): Promise<boolean> {
  const opening: Opening = { nameless: !fileName, source: { kind: 'version', time } };
  return openBytes(fileName ?? title, () => readVersion(id, revision), opening);
}

/** How many documents have been asked for since the page loaded. */
export function openingCount(): number {
  return latest;
}
