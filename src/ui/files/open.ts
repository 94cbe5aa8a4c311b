// Every way to another document ends in `switchTo`, which first makes sure that the open one is safe.
import { writeGarland } from '../../formats/garland/write';
import { checkFileSize } from '../../formats/open';
import { emptyModel, type Model } from '../../model/model';
import { replaceDocument, type Origin } from '../state/document';
import { dismiss, notify, reportError } from '../state/notices';
import { whileBusy } from '../state/screen';
import { adopt, secureDocument } from '../storage/autosave';
import { readVersion, type StoredDocument } from '../storage/shelf';
import { restoreView } from '../storage/view';
import { pickFileToOpen } from './disk';
import { reader } from './reader';
import { handles, onDisk } from './save';

interface Opening {
  readonly handle?: FileSystemFileHandle;
  readonly stored?: StoredDocument;
  /** It comes from no file, so its name is only for messages. */
  readonly nameless?: boolean;
  /** Changes the model before anyone sees it. */
  prepare?(model: Model): Model;
}

/** A slow file must not replace one that was asked for after it. */
let latest = 0;

async function switchTo(model: Model, origin: Origin, stored?: StoredDocument): Promise<boolean> {
  if (!(await secureDocument())) return false;
  for (const key of ['error', 'import', 'conflict']) dismiss(key);
  adopt(origin, stored);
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

/** Tells whether it worked. If not, the user has been told why, and the open document is as it was. */
export async function openBytes(
  name: string,
  read: () => Promise<Uint8Array>,
  { handle, stored, nameless, prepare }: Opening = {},
): Promise<boolean> {
  const turn = ++latest;
  try {
    return await whileBusy(`Opening ${name}…`, async () => {
      const bytes = await read();
      const opened = await reader.call((remote) => remote.open(name, bytes));
      if (turn !== latest) return true;
      const model = prepare?.(opened.model) ?? opened.model;
      const origin = {
        fileName: stored || nameless ? stored?.fileName : name,
        pristine: opened.imported || nameless ? undefined : { model: opened.model, bytes },
      };
      // Another tool's file is never written over.
      if (handle && !opened.imported) handles.set(origin, handle);
      if (!stored) onDisk.add(model);
      if (!(await switchTo(model, origin, stored))) return false;
      if (opened.notes.length > 0)
        notify({ key: 'import', tone: 'info', text: `Imported ${name}.`, details: opened.notes });
      return true;
    });
  } catch (error) {
    reportError(error);
    return false;
  }
}

export function openFile(file: File, handle?: FileSystemFileHandle): Promise<boolean> {
  const read = async (): Promise<Uint8Array> => {
    checkFileSize(file.name, file.size);
    const buffer = await file.arrayBuffer().catch(() => {
      throw new Error(`${file.name}: It cannot be read. If it is a folder, choose a file in it.`);
    });
    return new Uint8Array(buffer);
  };
  return openBytes(file.name, read, { handle });
}

export async function chooseAndOpen(): Promise<void> {
  const handle = await pickFileToOpen();
  if (handle) await openFile(await handle.getFile(), handle);
}

export function openStored(stored: StoredDocument): Promise<boolean> {
  return openBytes(stored.title, () => readVersion(stored.id, stored.revision), { stored });
}

/** Opens a file that is dropped anywhere on the page. */
export function acceptDroppedFiles(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  window.addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
  window.addEventListener('drop', async (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    const { files, items } = event.dataTransfer!;
    const [file] = files;
    const item = items[0] as { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };
    const handle = await item.getAsFileSystemHandle?.().catch(() => null);
    if (file) await openFile(file, handle instanceof FileSystemFileHandle ? handle : undefined);
  });
}
