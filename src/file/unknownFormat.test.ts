import { expect, test } from 'vitest';
import { refusal } from '../testing/imports';

test.each([
  ['digraph g {\n a -> b\n}', 'a Graphviz graph, a'],
  ['// Top\nmodule top(input clk);\nendmodule', 'Verilog, a'],
  ['0 1\n1 2\n', 'in a'],
  ['"from","to"\na,b\n', 'in a'],
  ['[network]\nwidth = 4\n', 'in a'],
  ['width: 4\nheight: 4\n', 'in a'],
])('a format that is not read is named as such: %#', (text, name) => {
  expect(refusal({ net: text })).toContain(`net: This is ${name} format that Garland does not read.`);
});

test('a damaged model is still told where its fault is', () => {
  expect(refusal({ net: '// Mine\n{ format: "garland" }' })).toMatch(/line 2, column 3: This is not JSON/);
  expect(refusal({ net: 'Here it is:\n{ "format": "garland" }' })).toMatch(/line 1, column 1: This is not JSON/);
});

test('any text in a code page is called that, and not a binary file', () => {
  expect(refusal({ net: Buffer.from('a b\nb caf\xe9\n', 'latin1') })).toContain('line 2: The text is not valid UTF-8');
});
