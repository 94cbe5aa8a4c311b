// What every importer is given, and what it gives back.
import { InputError } from '../model/errors';
import { type Model, type Module } from '../model/model';
import { stemOf } from '../file/limits';
import { Names } from './names';

export const MAX_FIELDS = 500;

/** A parsed file, with the files that it refers to. */
export interface Linked<Content> {
  readonly path: string;
  readonly content: Content;
  /** By the text of the reference. */
  readonly companions: ReadonlyMap<string, Linked<Content>>;
}

export interface Imported {
  readonly model: Model;
  /** What had to be assumed. */
  readonly notes: readonly string[];
}

export interface Format<Content> {
  readonly title: string;
  /** The paths of the files that this one needs, as it writes them. */
  references(content: Content): string[];
  /** `files` has the main file first, and then all that it needs. */
  convert(files: readonly Linked<Content>[]): Imported;
}

/** Puts `place` before the message of a refusal. */
export function within<T>(place: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && place !== undefined) error.message = `${place}: ${error.message}`;
    throw error;
  }
}

/** Works on each file. A refusal names the file, unless that is the main one, which the caller names. */
export function mapFiles<File extends { readonly path: string }, T>(
  files: readonly File[],
  work: (file: File) => T,
): T[] {
  return files.map((file, k) => within(k > 0 ? file.path : undefined, () => work(file)));
}

/** The first module is the top one. */
export function modelOf(path: string, modules: readonly Module[]): Model {
  return { format: 'garland', version: 1, title: stemOf(path), top: modules[0].name, modules };
}

/** For formats in which each file is a module. */
export function moduleNames<File extends { readonly path: string }>(files: readonly File[]): Map<File, string> {
  const names = new Names();
  return new Map(files.map((file) => [file, names.claim(stemOf(file.path) || 'main')]));
}
