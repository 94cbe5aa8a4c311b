// Opens the files or the folder that are dropped anywhere on the page.
import { filesIn } from './gather';
import { openFiles, openSeveral } from './open';

function hasFiles(transfer: DataTransfer | null): transfer is DataTransfer {
  return transfer?.types.includes('Files') ?? false;
}

async function openDropped(transfer: DataTransfer): Promise<boolean> {
  // The browser empties these lists once the handler waits.
  const files = [...transfer.files];
  const items = [...transfer.items];
  const entries = items.flatMap((each) => each.webkitGetAsEntry() ?? []);
  if (entries.some(({ isDirectory }) => isDirectory)) return openSeveral('The folder', () => filesIn(entries));
  const item = items[0] as { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };
  const handle = await item.getAsFileSystemHandle?.().catch(() => null);
  return openFiles(files, handle instanceof FileSystemFileHandle ? handle : undefined);
}

export function acceptDroppedFiles(): void {
  window.addEventListener('dragover', (event) => {
    if (hasFiles(event.dataTransfer)) event.preventDefault();
  });
  window.addEventListener('drop', (event) => {
    if (!hasFiles(event.dataTransfer)) return;
    event.preventDefault();
    void openDropped(event.dataTransfer);
  });
}
