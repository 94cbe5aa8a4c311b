import { describe, expect, test } from 'vitest';
import { PRIMITIVES, propertiesOf } from './registry';

const SENTENCE = /^\S.{8,}\.$/s;

describe.each([...PRIMITIVES.values()])('$kind', ({ kind, title, help }) => {
  test('has a title and help, as has each of its properties', () => {
    expect(title).toMatch(/^[A-Z]/);
    expect(help).toMatch(SENTENCE);
    for (const [name, property] of propertiesOf(kind)) {
      expect(property.label, name).toMatch(/^[A-Z]/);
      expect(property.help, name).toMatch(SENTENCE);
    }
  });
});
