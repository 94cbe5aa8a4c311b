// Finds the edits with which the new network would have errors.
import type { Edit } from './edits';

/** Each trial checks a whole network. */
const MAX_TRIALS = 60;

/** The first error that each culprit causes. There are none if the search cannot tell. */
export function culpritsAmong(
  edits: readonly Edit[],
  errorsWith: (edits: readonly Edit[]) => readonly string[],
): Map<Edit, string> {
  const culprits = new Map<Edit, string>();
  if (errorsWith([]).length > 0) return culprits;
  const sound = new Set<Edit>();
  let trials = 0;
  /** Takes them on, unless they give an error. */
  const attempt = (some: readonly Edit[]): string | undefined => {
    trials++;
    const error = errorsWith(edits.filter((edit) => sound.has(edit) || some.includes(edit))).at(0);
    if (error !== undefined) return error;
    for (const edit of some) {
      sound.add(edit);
      culprits.delete(edit);
    }
    return undefined;
  };
  const bisect = (some: readonly Edit[]): void => {
    const error = trials < MAX_TRIALS ? attempt(some) : undefined;
    if (error === undefined) return;
    if (some.length === 1) return void culprits.set(some[0], error);
    bisect(some.slice(0, some.length / 2));
    bisect(some.slice(some.length / 2));
  };
  bisect(edits);
  if (sound.size + culprits.size < edits.length) return new Map();

  // An edit may have failed only for want of another, which came later or failed for want of it.
  const retry = (some: readonly Edit[]): void => {
    if (trials < 2 * MAX_TRIALS && some.length > 0 && some.every((edit) => culprits.has(edit))) attempt(some);
  };
  const suspects = [...culprits.keys()];
  if (suspects.length > 2) for (const edit of suspects) retry(suspects.filter((other) => other !== edit));
  for (const edit of suspects) retry([edit]);
  suspects.forEach((edit, k) => suspects.slice(k + 1).forEach((other) => retry([edit, other])));
  return culprits;
}
