import { expect, test } from 'vitest';
import { heatOf } from './heat';

const shares = { 'l[0]:flit': 0.2, 'l[0]:credit[0]': 0.9, 'l[1]:flit': 0.4, 'l[1]:credit[0]': 0.1, long: 1 };
const counted = { channels: new Map(Object.entries(shares).map(([name, utilisation]) => [name, { utilisation }])) };
const heat = (look, back = {}) => {
  const members = [
    { name: 'flit', type: 'flit', reverse: false },
    { name: 'credit[0]', reverse: true, ...back },
  ];
  return heatOf({ name: 'l', look: { drawn: { name: 'l' }, members, ...look } }, counted, 'utilisation');
};

test('a link has the heat of its flits, and an array that of its hottest copy', () => {
  expect(heat({})).toBe(0.4);
  expect(heat({ copy: { suffix: '[0]' } })).toBe(0.2);
  expect(heat({ share: ['[0]'] })).toBe(0.2);
});

test('data that runs against a bundle is load, too', () => {
  expect(heat({}, { type: 'response' })).toBe(0.9);
});
