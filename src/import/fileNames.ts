// Which files of a folder an import looks at, by their names.

export const MAX_FILES = 2000;
export const MODEL_FILE = /\.(wck|f?json|work|madl)$/i;
/** Unlike a plain `.json`, these are meant to be models. */
export const SURE_MODEL_FILE = /\.(wck|fjson|xmas\.json|work|madl)$/i;
/** What macOS, git and npm leave in folders. */
export const CLUTTER = /(^|\/)(\.[^/]|__MACOSX\/|node_modules\/)/;

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}
