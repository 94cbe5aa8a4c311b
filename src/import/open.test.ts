import { describe, expect, test } from 'vitest';
import { bytesOf, DESIGNER, MADL, open, refusal, transfersOf, WICKED, WORKCRAFT, zipOf } from '../testing/imports';
import { chain } from '../testing/models';

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
const each = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [path, change(String(bytesOf(content)))]));
const utf16 = (text) => Buffer.from(text, 'utf16le');
const OURS = {
  'net.xmas.json': chain(
    [
      { kind: 'source', mode: 'fair', rate: 0.5, patient: true },
      { kind: 'queue', at: [10, -20], rotate: 90 },
      { kind: 'sink' },
    ],
    { k: 2 },
  ),
};

const AS_TEXT = [
  ['with a byte-order mark', (text) => `\ufeff${text}`],
  ['in UTF-16LE', (text) => utf16(`\ufeff${text}`)],
  ['in UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
  ['with Windows line ends', (text) => text.replaceAll('\n', '\r\n')],
  ['with old Mac line ends', (text) => text.replaceAll('\n', '\r')],
];
const AS_JSON = [
  ['with comments and trailing commas', (text) => `// "a": {\n${text.replace(/\n *[\]}]/g, ', /* [ */$&')}`],
  ['with numbers and flags in quotes', (text) => text.replace(/(?<=^ *("\w+": )?)(-?[\d.]+|true)(?=,?$)/gm, '"$&"')],
  ['with kinds in capitals', (text) => text.replace(/(?<="(kind|type|mode)": )"\w+"/g, (word) => word.toUpperCase())],
];

describe.each([
  ['Garland', OURS, [...AS_TEXT, ...AS_JSON]],
  ['WickedXmas', WICKED, [...AS_TEXT, ...AS_JSON]],
  ['xmas-designer', DESIGNER, [...AS_TEXT, ...AS_JSON]],
  ['MaDL', MADL, AS_TEXT],
])('%s', (_, files, variants) => {
  const { model } = open(files);
  const [[main, content], ...rest] = Object.entries(files);

  test.each(variants)('opens %s', (_, change) => {
    expect(each(files, change)).not.toEqual(each(files, String));
    expect(open(each(files, change)).model).toEqual(model);
  });

  test('is told by its content', () => {
    expect(open({ [main.replace(/\..*/, '.txt')]: content, ...Object.fromEntries(rest) }).model).toEqual(model);
  });

  test('is found in a folder and in a zip file, among clutter', () => {
    const all = {
      ...under('my work', files),
      'package.json': { name: 'x' },
      'README.md': '# Hi',
      [`__MACOSX/._${main}`]: '\0\x05',
    };
    expect(open(all, { path: undefined }).model).toEqual(model);
    for (const level of [0, 6])
      expect(open({ 'all.zip': zipOf(all, { level }) })).toMatchObject({ model, imported: true });
  });

  test('names a merge conflict', () => {
    expect(refusal(each(files, (text) => `<<<<<<< HEAD\n${text}`))).toMatch(/line 1.*merge conflict/);
  });
});

test.each(AS_TEXT)('Workcraft opens %s', (_, change) => {
  expect(open({ 'a.work': zipOf(each(WORKCRAFT, change)) }).model).toEqual(open({ 'a.work': zipOf(WORKCRAFT) }).model);
});

test('a Workcraft file opens inside a zip file, but a zip file does not', () => {
  expect(open({ 'all.zip': zipOf({ 'a.work': zipOf(WORKCRAFT) }) }).model.top).toBe('a');
  expect(refusal({ 'all.zip': zipOf({ 'a.json': zipOf(MADL) }) })).toMatch(/zip file inside/);
});

test("a code page is harmless in MaDL's comments only", () => {
  expect(open({ 'a.madl': Buffer.from('// é\nconst t;', 'latin1') }).model.top).toBe('a');
  expect(refusal({ 'a.madl': Buffer.from('\nconst é;', 'latin1') })).toMatch(/line 2: .*Save the file as UTF-8/);
});

test("an xmas-designer composite's ports are in the order of their ids, and an optional one may stay unconnected", () => {
  const { model, notes } = open(DESIGNER);
  expect(new Set(transfersOf(model).c1.map(({ v }) => v))).toEqual(new Set([0, 11, 12]));
  expect(notes.join()).toMatch(/order of their ids.*optional ports/);
});

test('missing files are asked for by name, and may then lie loose beside the main one', () => {
  expect(refusal({ 'top.wck': WICKED['top.wck'] })).toBe('top.wck: It needs Sorter.wck, which is not beside it.');
  expect(refusal({ 'a.madl': 'uses lib.x; uses y;' })).toBe(
    'a.madl: It needs lib/x.madl, y.madl, which are not beside it.',
  );
  expect(open({ 'ring.madl': MADL['ring.madl'], 'STOP.madl': MADL['lib/stop.madl'] }).model).toEqual(open(MADL).model);
  expect(refusal({ ...WICKED, 'Sorter.wck': 'const t;' })).toBe(
    'top.wck: It uses Sorter.wck, which is no file of WickedXmas.',
  );
});

test('of several models in a zip file, one must be chosen', () => {
  const files = { 'all.zip': zipOf({ ...WICKED, ...MADL }) };
  expect(refusal(files)).toBe('all.zip: It holds several models. Add one to the path: ring.madl, top.wck.');
  const cut = { 'all.zip': zipOf({ ...WICKED, 'top.wck': JSON.stringify(WICKED['top.wck']).slice(0, 80) }) };
  expect(refusal(cut)).toMatch(/One cannot be read. top.wck: line \d+/);
  expect(open(files, { entry: 'top.wck' }).model).toEqual(open(WICKED).model);
  expect(refusal({ 'all.zip': zipOf({ 'notes.txt': 'Hello' }) })).toMatch(/holds no model/);
});

test('a zip file that is cut off or has a flipped bit is called damaged', () => {
  const zip = zipOf({ 'a.madl': 'const red; // A comment.' }, { level: 0 });
  expect(refusal({ 'a.zip': zip.subarray(0, zip.length - 30) })).toMatch(/damaged.*cut off/);
  expect(refusal({ 'a.zip': zip.with(43, zip[43] ^ 1) })).toMatch(/damaged/);
});
