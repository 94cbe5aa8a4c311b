import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PRIMITIVES, propertiesOf } from './registry';

const SENTENCE = /^\S.{8,}\.$/s;
const reference = readFileSync(new URL('../../docs/model.md', import.meta.url), 'utf8').split('\n');

describe.each([...PRIMITIVES.values()])('$kind', ({ kind, title, help, properties }) => {
  test('has a title and help, as has each of its properties', () => {
    expect(title).toMatch(/^[A-Z]/);
    expect(help).toMatch(SENTENCE);
    for (const [name, property] of propertiesOf(kind)) {
      expect(property.label, name).toMatch(/^[A-Z]/);
      expect(property.help, name).toMatch(SENTENCE);
    }
  });

  test("has a row in the reference's table, with every property", () => {
    const row = reference.find((line) => line.startsWith(`| \`${kind}\``));
    expect(row).toBeDefined();
    if (kind === 'input' || kind === 'output') return;
    for (const name of Object.keys(properties)) expect(row).toContain(`\`${name}\``);
  });
});
