// The user's disk, through the file pickers where the browser has them, and by upload and download elsewhere.
export const MODEL_ENDING = '.xmas.json';
export const FILE_INPUT_ID = 'file-input';

interface Pickers {
  showOpenFilePicker?(options: { multiple: boolean }): Promise<FileSystemFileHandle[]>;
  showSaveFilePicker?(options: { suggestedName: string }): Promise<FileSystemFileHandle>;
}

/** Nobody closes a dialog this fast. A picker that ends so soon was never shown, as in a kiosk or an embedded browser. */
const HUMAN_REACTION_MS = 300;

async function pick<T>(show: () => Promise<T> | undefined): Promise<T | 'cancelled' | 'unavailable'> {
  const start = performance.now();
  try {
    return (await show()) ?? 'unavailable';
  } catch (error) {
    const cancelled = (error as Error).name === 'AbortError' && performance.now() - start > HUMAN_REACTION_MS;
    return cancelled ? 'cancelled' : 'unavailable';
  }
}

export function pickFileToSave(suggestedName: string): Promise<FileSystemFileHandle | 'cancelled' | 'unavailable'> {
  return pick(() => (window as Pickers).showSaveFilePicker?.({ suggestedName }));
}

/** Without a picker it gives nothing, and the page's file input takes over. */
export async function pickFilesToOpen(): Promise<FileSystemFileHandle[]> {
  const picked = await pick(() => (window as Pickers).showOpenFilePicker?.({ multiple: true }));
  if (picked === 'unavailable') document.getElementById(FILE_INPUT_ID)?.click();
  return typeof picked === 'string' ? [] : picked;
}

/** The browser writes to a copy, so a failed write leaves the old file whole. */
export async function writeFile(handle: FileSystemFileHandle, bytes: Uint8Array): Promise<void> {
  const stream = await handle.createWritable();
  await stream.write(bytes as Uint8Array<ArrayBuffer>);
  await stream.close();
}

export function download(name: string, contents: Uint8Array | string | Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([contents as BlobPart], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
