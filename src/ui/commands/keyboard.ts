// Runs the command that a key press stands for.
import { isTextField } from '../state/focus';
import { useScreen } from '../state/screen';
import { execute, isEnabled } from '../widgets/command';
import { matches } from '../widgets/keys';
import { COMMANDS } from './registry';

/** Whether the focused control has its own use for a key. */
function belongsToControl({ key, target, ctrlKey, metaKey }: KeyboardEvent): boolean {
  if (ctrlKey || metaKey || !(target instanceof Element)) return false;
  if (target.closest('select')) return key.length > 1 ? !['Home', 'Escape'].includes(key) : key === ' ';
  if (key === 'Enter') return target.closest('button, a, summary, input') !== null;
  return /^(Arrow|Home|End)/.test(key) && target.closest('input, [role=tab], [role=separator]') !== null;
}

function onKeyDown(event: KeyboardEvent): void {
  const { target } = event;
  if (event.defaultPrevented || event.isComposing || event.key === undefined || useScreen.getState().dialog) return;
  if (belongsToControl(event) || (target instanceof Element && target.closest('[role=menu]'))) return;
  // A closed dropdown would take a letter as the start of another value, whether or not that is a shortcut.
  const isLetter = event.key.length === 1 && !event.ctrlKey && !event.metaKey && !event.altKey;
  if (isLetter && target instanceof HTMLSelectElement) event.preventDefault();
  const typing = isTextField(target);
  const candidates = COMMANDS.filter(
    ({ keys, native, inFields }) => !native && (inFields || !typing) && keys?.some((each) => matches(event, each)),
  );
  if (candidates.length === 0) return;
  if (typing && target.closest('[data-draft]')) {
    // Text that is not in the document yet has its own undo, and goes in before anything is saved.
    if (['Mod+Z', 'Mod+Shift+Z', 'Mod+Y'].some((keys) => matches(event, keys))) return;
    target.blur();
  }
  event.preventDefault();
  const command = candidates.find(isEnabled);
  if (command) execute(command);
}

export function listenToKeys(): void {
  window.addEventListener('keydown', onKeyDown);
}
