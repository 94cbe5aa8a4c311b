// The one place where older files are brought up to date. Links and the browser's store pass through it too.
import { InputError } from '../model/errors';
import { FORMAT_VERSION } from '../model/model';

export type Json = Readonly<Record<string, unknown>>;

/**
 * The first would turn version 1 into version 2, and so on. None is needed so far: version 2 only adds to version 1,
 * and a document keeps its version until it uses an addition.
 */
const MIGRATIONS: readonly ((json: Json) => Json)[] = [];

/** A version that makes no sense is left for the check of the shape to name. */
export function migrate(json: Json, migrations = MIGRATIONS, latest: number = FORMAT_VERSION): Json {
  const version = ['number', 'string'].includes(typeof json.version) ? Number(json.version) : NaN;
  if (version > latest)
    throw new InputError(
      `The file has format version ${version}, and this Garland reads up to ${latest}. Open it with a newer one.`,
    );
  if (!Number.isInteger(version) || version < 1) return json;
  let migrated = json;
  for (const [k, step] of migrations.slice(version - 1).entries()) {
    migrated = { ...step(migrated), version: version + k + 1 };
  }
  return migrated;
}
