const MAX_STEPS = 1000;

/** Undo and redo over whole states. Edits share what they do not change, so keeping each state is cheap, and undo is exact. */
export interface History<T> {
  readonly past: readonly T[];
  readonly future: readonly T[];
  /** Edits in a row with the same key, such as typing in one field, are one step. */
  readonly gesture?: unknown;
}

export const NO_HISTORY: History<never> = { past: [], future: [] };

/** `before` is the state that an edit has just left. */
export function record<T>(history: History<T>, before: T, gesture?: unknown): History<T> {
  const continues = gesture !== undefined && gesture === history.gesture;
  return { past: continues ? history.past : [...history.past.slice(1 - MAX_STEPS), before], future: [], gesture };
}

export function undo<T>({ past, future }: History<T>, current: T): { history: History<T>; state: T } | undefined {
  return past.length === 0
    ? undefined
    : { state: past[past.length - 1], history: { past: past.slice(0, -1), future: [...future, current] } };
}

export function redo<T>({ past, future }: History<T>, current: T): { history: History<T>; state: T } | undefined {
  return future.length === 0
    ? undefined
    : { state: future[future.length - 1], history: { past: [...past, current], future: future.slice(0, -1) } };
}

/** Takes back the step that a gesture has made so far, and leaves nothing to redo. */
export function abandon<T>(
  { past, gesture }: History<T>,
  which: unknown,
): { history: History<T>; state: T } | undefined {
  return gesture === which
    ? { state: past[past.length - 1], history: { past: past.slice(0, -1), future: [] } }
    : undefined;
}
