import { expect, test } from 'vitest';
import { matches } from './keys';

const press = (key, code, held = {}) => ({
  key,
  code,
  ctrlKey: false,
  metaKey: false,
  shiftKey: false,
  altKey: false,
  ...held,
});

test.each([
  ['German, where Z is on the Y key', press('z', 'KeyY', { ctrlKey: true }), 'Mod+Z', 'Mod+Y'],
  ['Greek', press('ζ', 'KeyZ', { metaKey: true }), 'Mod+Z', 'Z'],
  ['Cyrillic with Shift', press('Я', 'KeyZ', { ctrlKey: true, shiftKey: true }), 'Mod+Shift+Z', 'Mod+Z'],
  ['French, where a full stop needs Shift', press('.', 'Comma', { shiftKey: true }), '.', ','],
  ['Caps Lock', press('R', 'KeyR'), 'R', 'Shift+R'],
  ['the plus key', press('+', 'NumpadAdd'), '+', '-'],
])('%s', (_, event, wanted, unwanted) => {
  expect([matches(event, wanted), matches(event, unwanted)]).toEqual([true, false]);
});
