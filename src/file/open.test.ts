import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { InputError } from '../model/errors';
import { dice, seeds } from '../testing/dice';
import { chain } from '../testing/models';
import { writeGarland } from './write';
import { checkFileSize, MAX_FILE_BYTES } from './limits';
import { openModel } from './open';

const model = {
  title: 'Café',
  ...chain([{ kind: 'source', emit: 'x < 4' }, { kind: 'queue', size: 3, at: [10, 20] }, { kind: 'sink' }]),
};
const TEXT = writeGarland(model);
const open = (content) => openModel('net.xmas.json', Buffer.from(content));
const utf16 = (text) => Buffer.from(text, 'utf16le');

function messageFor(content) {
  try {
    open(content);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return 'It opened.';
}

test.each([
  ['as written', TEXT],
  ['with a byte-order mark', `\ufeff${TEXT}`],
  ['in UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['in UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['in UTF-16 without a mark', utf16(TEXT)],
  ['with Windows line ends', TEXT.replaceAll('\n', '\r\n')],
  ['with comments and trailing commas', `// a net\n${TEXT.replace('"sink" }', '"sink", }, /* end */')}`],
])('a model opens %s', (_, content) => {
  expect(open(content)).toEqual({ model, imported: false, notes: [] });
});

test.each([
  ['an empty file', ' \n', /The file is empty/],
  ['a cut-off file', TEXT.slice(0, TEXT.indexOf('"size"') + 3), /line 11, column 42: The file ends too early/],
  ['a missing comma', TEXT.replace('"queue",', '"queue"'), /line 11, column 41: Expected a comma/],
  [
    'a repeated property',
    TEXT.replace('"size": 3', '"size": 3, "size": 4'),
    /line 11, column 53: "size" is given twice/,
  ],
  ['a misspelt property', TEXT.replace('"size"', '"sise"'), /line 11, column 42: In queue "n1", "sise".*mean "size"/],
  ['a misspelt required property', TEXT.replace('"from"', '"form"'), /line 15, .*channel "c0", "form".*mean "from"/],
  ["another kind's property", TEXT.replace('"size"', '"policy"'), /"policy" is no known property. The .* size, init/],
  ['a misspelt kind', TEXT.replace('"queue"', '"queeu"'), /line 11, .*"queeu" is no known kind. Did you mean "queue"/],
  ['an unknown kind', TEXT.replace('"queue"', '"crossbar"'), /The kinds are source, sink, /],
  ['a value of the wrong type', TEXT.replace('"size": 3', '"size": true'), /"size" must be an integer.*it is true/],
  ['a missing property', TEXT.replace('"top": "main",', ''), /"top" is missing/],
  ['a newer version', TEXT.replace('"version": 1', '"version": 3, "clocks": []'), /version 3.*newer/],
  ['conflict markers', TEXT.replace('  "top"', '<<<<<<< HEAD\n  "top"'), /line 5, column 1: .*merge conflict/],
  ['a legacy code page', Buffer.from(TEXT, 'latin1'), /line 2: .*Save the file as UTF-8/],
  ['a code page with old Mac line ends', Buffer.from(TEXT.replaceAll('\n', '\r'), 'latin1'), /line 2: .*as UTF-8/],
  ['a code fence', `\`\`\`json\n${TEXT}\`\`\`\n`, /line 1, column 1: This is a Markdown code fence/],
  ['NaN', TEXT.replace('"size": 3', '"size": NaN'), /line 11, column 50: JSON has no NaN/],
  ['-Infinity', TEXT.replace('"size": 3', '"size": -Infinity'), /line 11, column 50: JSON has no NaN or Infinity/],
  ['a compressed file', gzipSync(TEXT), /not a text file/],
  ['an image', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), /not a text file/],
  ['other JSON', '{ "name": "garland" }', /neither a Garland model/],
  ['a list', '[]', /neither a Garland model/],
  ['other text', 'module top; endmodule', /This is Verilog, a format that Garland does not read/],
  ['endless nesting', '['.repeat(200_000), /nested too deeply/],
])('%s is refused with the file, the place and the cause', (_, content, cause) => {
  const message = messageFor(content);
  expect(message).toMatch(/^net\.xmas\.json: /);
  expect(message).toMatch(cause);
});

test('a file is called cut off wherever it ends', () => {
  const bytes = Buffer.from(TEXT.trimEnd());
  for (let length = 1; length < bytes.length; length++)
    expect(messageFor(bytes.subarray(0, length)), `after ${length} bytes`).toMatch(/line \d+.*cut off/);
});

test('a number in quotes is a label in a packet, unless the file quotes its other numbers too', () => {
  const opened = (version) => open(JSON.stringify({ ...chain([{ kind: 'source', emit: [{ x: '3' }] }]), version }));
  expect([1, '1'].map((version) => opened(version).model.modules[0].nodes[0].emit)).toEqual([[{ x: '3' }], [{ x: 3 }]]);
  expect(opened('1').notes).toEqual([expect.stringContaining('not as labels')]);
});

test.each(['__proto__', 'constructor', 'очередь'])('%s is a name like any other', (name) => {
  const text = writeGarland(
    chain([{ kind: 'source', emit: [{ f: 1 }] }, { kind: 'queue', size: 'k' }, { kind: 'sink' }], { k: 2 }),
  );
  for (const word of ['n1', 'c0', 'main', 'f', 'k']) {
    const renamed = text.replace(new RegExp(`"${word}(?=[."])`, 'g'), `"${name}`);
    for (const comment of ['', '//\n']) {
      const { model: opened } = open(comment + renamed);
      expect([writeGarland(opened), compile(opened).problems]).toEqual([renamed, []]);
    }
  }
});

test('a file over the limit is refused by its size', () => {
  expect(() => checkFileSize('big', MAX_FILE_BYTES + 1)).toThrow('big: The file is larger than the limit of 200 MB.');
});

test('a model with a wrong value anywhere is refused, or opens and can be checked', () => {
  const values = [null, true, -1, 0.5, 1e30, '', 'x', 'n0.o', '__proto__', [], [null], [[]], [{}], {}, { x: [] }];
  const slotsOf = (value) =>
    typeof value === 'object' ? Object.keys(value).flatMap((key) => [[value, key], ...slotsOf(value[key])]) : [];
  const outcomes = seeds(600).map((seed) => {
    const [d, copy] = [dice(seed), JSON.parse(TEXT)];
    const [owner, key] = d.pick(slotsOf(copy));
    owner[key] = d.pick(values);
    const text = JSON.stringify(copy);
    const message = messageFor(text);
    expect(message).not.toMatch(/undefined|Invalid input/);
    return message === 'It opened.' ? (compile(open(text).model).design ? 'runs' : 'has problems') : 'is refused';
  });
  expect(new Set(outcomes)).toEqual(new Set(['runs', 'has problems', 'is refused']));
});
