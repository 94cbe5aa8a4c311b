// Small values in the browser's storage. Where that is blocked or full, they are merely forgotten.
type Area = 'localStorage' | 'sessionStorage';

const PREFIX = 'garland.';

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function recall<T>(key: string, area: Area = 'localStorage'): T | undefined {
  return attempt(() => (JSON.parse(window[area].getItem(PREFIX + key) ?? 'null') as T | null) ?? undefined);
}

/** Tells whether it worked. Undefined removes the value. */
export function remember(key: string, value: unknown, area: Area = 'localStorage'): boolean {
  const write = (): true => {
    if (value === undefined) window[area].removeItem(PREFIX + key);
    else window[area].setItem(PREFIX + key, JSON.stringify(value));
    return true;
  };
  return attempt(write) ?? false;
}

export function rememberedKeys(start: string): string[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys.filter((key) => key.startsWith(PREFIX + start)).map((key) => key.slice(PREFIX.length));
}
