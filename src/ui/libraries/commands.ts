// All of libraries that the first screen needs. The rest loads once there is one.
import { LibraryBig } from 'lucide-react';
import { askForFiles } from '../files/gather';
import { useLibraries } from '../state/libraries';
import { reportError } from '../state/notices';
import type { Command } from '../widgets/command';
import { announcements, listLibraries } from './database';

async function addLibraries(): Promise<void> {
  const files = await askForFiles();
  for (const file of files) await (await import('./shelf')).addLibrary(file);
}

export const ADD_LIBRARY: Command = { label: 'Add a library…', icon: LibraryBig, run: addLibraries };

async function restoreLibraries(): Promise<void> {
  // Where storage is blocked, saving the document says so.
  const stored = await listLibraries().catch(() => undefined);
  if (!stored || stored.length + useLibraries.getState().libraries.length === 0) return;
  await (await import('./shelf')).showStored(stored);
}

export function startLibraries(): void {
  const restore = (): Promise<void> => restoreLibraries().catch(reportError);
  announcements.addEventListener('message', restore);
  void restore();
}
