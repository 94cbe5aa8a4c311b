import { expect, test, vi } from 'vitest';
import { appendTo } from '../../model/maps';

// The stores read these as they load.
vi.stubGlobal('matchMedia', () => ({ matches: false }));
vi.stubGlobal('innerWidth', 1280);
vi.stubGlobal('innerHeight', 800);
const { COMMANDS } = await import('./registry');

test('no two commands share a key, apart from those that take turns on Enter and Escape', () => {
  const labels = new Map();
  for (const { label, keys = [] } of COMMANDS) {
    // Neither the order of the modifiers counts, nor Shift with a sign.
    for (const key of keys) {
      const parts = key.toUpperCase().split(/\+(?=.)/);
      const isSign = !/^[A-Z]/.test(parts.at(-1));
      appendTo(
        labels,
        parts
          .filter((part) => !isSign || part !== 'SHIFT')
          .sort()
          .join('+'),
        label,
      );
    }
  }
  expect(labels.size).toBeGreaterThan(50);
  expect(Object.fromEntries([...labels].filter(([, own]) => own.length > 1))).toEqual({
    ENTER: ['Go inside', 'Show the rules', 'Rename or edit properties'],
    ESCAPE: [
      'Close the answer, or stop a search or a jump',
      'Stop presenting',
      'Select nothing',
      'Stop showing changes',
      'Put the keyboard on the canvas',
    ],
  });
});
