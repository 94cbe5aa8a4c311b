// A file's name and size. These stand apart so that the page can check them without loading the readers.
import { InputError } from '../model/errors';

export const MAX_FILE_BYTES = 200 * 2 ** 20;

/** A file's name without its folder and its endings. */
export function stemOf(fileName: string): string {
  return fileName.replace(/^.*[\\/]/, '').replace(/(\.xmas)?\.[^.]*$/, '');
}

export function checkFileSize(fileName: string, size: number): void {
  if (size > MAX_FILE_BYTES)
    throw new InputError(`${fileName}: The file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
}
