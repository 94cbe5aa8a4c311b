// Shortcuts as text, and how a key press matches one on any keyboard layout.
type Press = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

const IS_APPLE = /Mac|iP/.test(globalThis.navigator?.platform ?? '');
const SIGNS: Record<string, string> = {
  Period: '.',
  Comma: ',',
  Minus: '-',
  Equal: '=',
  BracketLeft: '[',
  BracketRight: ']',
};
const NAMES: Record<string, string> = {
  Mod: IS_APPLE ? '⌘' : 'Ctrl',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
};

/** The character typed, if it is a Latin one. Otherwise what the same key gives on a US keyboard. */
function keyOf({ key, code }: Press): string {
  if ([...key].length > 1) return key;
  if (/[ -~]/.test(key)) return key.toUpperCase();
  return /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? SIGNS[code] ?? (key === 'я' || key === 'Я' ? 'Z' : key);
}

const split = (keys: string): string[] => keys.split(/\+(?=.)/);

export function matches(press: Press, keys: string): boolean {
  const parts = split(keys);
  const key = parts[parts.length - 1];
  // Layouts differ in which signs and digits need Shift.
  const shiftCounts = /^[A-Z]/.test(key);
  return (
    keyOf(press) === key &&
    (press.ctrlKey || press.metaKey) === parts.includes('Mod') &&
    press.altKey === parts.includes('Alt') &&
    (!shiftCounts || press.shiftKey === parts.includes('Shift'))
  );
}

export function describeKeys(keys: string): string {
  return split(keys)
    .map((part) => NAMES[part] ?? part)
    .join('+');
}
