// The system's errors in plain words.
import { InputError, messageOf } from '../../model/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'It is a folder.',
  ENOTDIR: 'A part of the path is a file, not a folder.',
  EEXIST: 'A part of the path is a file, not a folder.',
  EACCES: 'Permission denied.',
  EPERM: 'Permission denied.',
  EROFS: 'The disk is read-only.',
  ENOSPC: 'The disk is full.',
  EDQUOT: 'The disk quota is used up.',
  EFBIG: 'The file is larger than the system allows.',
  ELOOP: 'Its symbolic links form a loop.',
  ENAMETOOLONG: 'The name is too long.',
  EBADF: 'It is not open for writing.',
};

export function causeOf(error: NodeJS.ErrnoException): string {
  return CAUSES[error.code ?? ''] ?? messageOf(error);
}

/** Turns an error of the system into one for users, which names the path. */
export function withPathInErrors<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const fault = error as NodeJS.ErrnoException;
    throw fault.code ? new InputError(`${path}: ${causeOf(fault)}`) : error;
  }
}
