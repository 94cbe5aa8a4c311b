// What this machine offers. A test that needs one of these is skipped without it.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const isInstalled = (program) => !spawnSync(program, ['--version']).error;

/** A POSIX shell, signals, file modes and `/dev/stdout`. */
export const isPosix = process.platform !== 'win32';

/** Every write to this device fails as on a full disk. macOS lacks it. */
export const hasDevFull = isPosix && existsSync('/dev/full');

/** Windows lets only some users make symbolic links, and some file systems have none. */
export function canLink() {
  const folder = mkdtempSync(join(tmpdir(), 'garland-'));
  try {
    symlinkSync('target', join(folder, 'link'));
    return true;
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
