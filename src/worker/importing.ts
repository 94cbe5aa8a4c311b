// Opens everything but a plain model file. It loads on demand.
import { folderOf } from '../import/folder';
import { openFiles, Question } from '../import/open';
import type { Opened } from '../file/open';

/** One file, or several by path. */
export type Contents = Uint8Array | ReadonlyMap<string, Uint8Array>;

/** What the user must add or choose. It is returned and not thrown, because an error loses its fields on the way to the page. */
export type Asked = Pick<Question, 'wants' | 'paths' | 'message' | 'main'>;

/** `chosen` is the file to open among several, or in a zip file. */
export function openContents(name: string, contents: Contents, chosen?: string): (Opened & { path: string }) | Asked {
  try {
    const { sources, ...opened } = openFiles(
      contents instanceof Uint8Array
        ? { name, folder: folderOf(new Map([[name, contents]])), path: name, entry: chosen }
        : { name: chosen ?? name, folder: folderOf(contents), path: chosen },
    );
    return { ...opened, path: [...sources.keys()][0] };
  } catch (error) {
    if (!(error instanceof Question)) throw error;
    return { wants: error.wants, paths: error.paths, message: error.message, main: error.main };
  }
}
