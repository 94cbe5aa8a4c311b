import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../../compile/compile';
import { InputError } from '../../../model/errors';
import { dice, seeds } from '../../../testing/dice';
import { readEdges } from './edges';
import { generate, generateWithNotes } from '../generate';

const TRACE = 'cycle,source,destination\n0,0,3\n10,3,1\n';
const EDGES = 'from,to\ncpu,L2 cache\nL2 cache,память\n__proto__,cpu\nconstructor,cpu\n';
/** Without the stored request, which has the text as it was given. */
const networkOf = (request) => ({ ...generate(request), generator: undefined });
const traced = (trace) => networkOf({ kind: 'mesh', settings: { width: 2, height: 2 }, trace });
const sample = (name) => readFileSync(new URL(`../../../testing/cases/${name}`, import.meta.url), 'utf8');
const namesIn = (edges) => readEdges(edges).terminals.map(({ name }) => name);
const linked = (edges) => networkOf({ kind: 'graph', edges });

test.each([
  ['with semicolons', (text) => `sep=;\n${text.replaceAll(',', ';')}`],
  ['with tabs', (text) => text.replaceAll(',', '\t')],
  ['lined up with runs of tabs', (text) => text.replace(/,(?=.*\n.)/g, '\t\t').replaceAll(',', '\t\t\t')],
  ['with comments', (text) => `# made by hand\n${text.replaceAll('\n', ' # a remark, too\n')}`],
  ['with quotes', (text) => text.replace(/[^,\n]+/g, '"$&"')],
  ['with spaces after its commas', (text) => text.replaceAll(',', ', ')],
  ['with empty rows and padding', (text) => `,${text.replaceAll('\n', ',,\r\n,,,\r\n\r\n,')}`],
  ['with a column of remarks', (text) => text.replace('\n', ',,Remarks\n').replace(/\n$/, ',,late; again\n')],
  ['with a title', (text) => `Run 7\n2024 traffic, as measured on 3 May,,\n\n${text}`],
  ['with a header in capitals', (text) => text.replace(/.*/, (header) => header.toUpperCase())],
  ['with its columns in another order', (text) => text.replace(/^([^,\n]+),(.*)$/gm, '$2,$1')],
  ['with longer words in its header', (text) => text.replace(/.*/, (header) => header.replace(/\w+/g, '$& node_ID'))],
  ['without a header', (text) => text.replace(/.*\n/, '')],
])('a table %s gives the same network', (_, change) => {
  expect(traced(change(TRACE))).toEqual(traced(TRACE));
  expect(linked(change(EDGES))).toEqual(linked(EDGES));
});

test('a header gives the order of the columns in longer words too, and a title of three words is none', () => {
  expect(traced('inject_cycle,dst_id,src_id\n0,3,0\n10,1,3')).toEqual(traced(TRACE));
  expect(traced('# cycle src dst\n0,0,3\n10,3,1')).toEqual(traced(TRACE));
  expect(traced('Our first run\n0,0,3\n10,3,1')).toEqual(traced(TRACE));
});

test('an empty remark between tabs leaves the other cells in their columns', () => {
  const on3x3 = (trace) => networkOf({ kind: 'mesh', settings: { width: 3, height: 3 }, trace });
  expect(on3x3(sample('empty-note.tsv'))).toEqual(on3x3('0,0,1\n2,3,4'));
});

test('a # inside a name is a part of it, and after a number it starts a comment', () => {
  expect(namesIn(sample('hash-names.csv'))).toEqual(['mem', 'cpu#0', 'cpu#1', 'dma', 'cpu#2']);
  expect(namesIn('a C# #slow\nC# b#1\n"cpu #0" a')).toEqual(['a', 'C#', 'b#1', 'cpu #0']);
  expect(traced('0,0,3#first\n10,3,1')).toEqual(traced(TRACE));
  expect(traced('cycle,note,source,destination\n0,bug#7,0,3\n10,,3,1')).toEqual(traced(TRACE));
});

test.each([
  [sample('letter-case.txt'), ['"cpu" and "CPU" differ only in case, and are two nodes.']],
  [
    sample('parallel-links.txt'),
    [expect.stringMatching(/^Line 2 of the edge list joins "0" and "1" again\. .*one more link/)],
  ],
  ['a b\nb a\nb c\nc b', [expect.stringContaining('"b" and "a" again, and there are 2 such lines')]],
  ['1 2\n2 3', [expect.stringContaining('the node "1" is terminal 0')]],
  ['a 1\na 01', ['"1" and "01" differ only in leading zeros, and are two nodes.']],
  ['0 1\n1 2', []],
])('an edge list gets a note where it may not mean what it says: %#', (edges, notes) => {
  expect(generateWithNotes({ kind: 'graph', edges }).notes).toEqual(notes);
});

test('any name will do for a node', () => {
  const model = linked(EDGES);
  expect(model.modules.flatMap(({ nodes }) => nodes.map(({ name }) => name))).toEqual(
    expect.arrayContaining(['L2 cache', 'память', '__proto__']),
  );
  expect(compile(model).design).toBeDefined();
});

test.each([
  [traced, 'cycle,source,size\n0,1,2', 'Line 1 of the trace is a header, but "size" is no known column'],
  [traced, '1.000;0;1', 'Line 1 of the trace must be three whole numbers'],
  [traced, 'x,0,1\n1,0,1', 'Line 1 of the trace must be three whole numbers'],
  [traced, '0,0,1\n#N/A,1,2', 'Line 2 of the trace must be three whole numbers'],
  [traced, '0,,1,2', 'Line 1 of the trace must be three whole numbers'],
  [traced, 'Takt;Ziel;Quelle\n0;1;2', 'Line 1 of the trace looks like a header, but its words do not tell the order'],
  [traced, sample('empty-cell.tsv'), 'Line 3 of the trace has no source.'],
  [traced, 'cycle,source,destination,id\n2,1,,2', 'Line 2 of the trace has no destination.'],
  [traced, '\tcycle\tsource\tdestination\n0\t2\t\t1', 'Line 2 of the trace has no source.'],
  [traced, 'cycle source destination id\n2     1 2', 'Line 2 of the trace has fewer cells than the header'],
  [linked, 'from\tto\tnote\na\tb\t\n\tb\tslow', 'Line 3 of the edge list has no source.'],
  [linked, 'mem,cpu #0\nmem,cpu #1', 'Line 1 of the edge list has "#0", which could be a part of a name'],
  [traced, '"1,500",0,1', '"1,500" is not one in plain digits'],
  [
    traced,
    '# Run 7\n# cycle dst src\n0 1 2',
    'Line 2 of the trace is a comment that gives the columns in another order',
  ],
  [linked, 'a b\nb a\0', 'Line 2 of the edge list has a name with a control character'],
  [linked, 'My network\na b\nb c', 'Line 1 of the edge list does not fit the others'],
  [linked, 'cpu links\ncpu,a\na,b', 'Line 1 of the edge list does not fit the others'],
  [linked, 'src dst\ndst a', '"dst" is also in a row below'],
  [linked, 'a b\nfrom to\nb c', 'Line 2 of the edge list is a header, but a row stands above it'],
])('an ambiguous table is refused with the cause: %#', (make, text, message) => {
  expect(() => make(text)).toThrow(message);
});

test('mutations of a table give a network or a clear error', () => {
  for (const seed of seeds(100)) {
    const d = dice(seed);
    const [make, text] = d.pick([
      [traced, TRACE],
      [linked, EDGES],
    ]);
    const at = d.int(0, text.length);
    try {
      make(text.slice(0, at) + d.pick([...'",;\t\n#.- 0', '99999999999999999999', '']) + text.slice(at + d.int(0, 3)));
    } catch (error) {
      expect(error, `seed ${seed}: ${error.stack}`).toBeInstanceOf(InputError);
    }
  }
});

test.each(['cycle,source,destination\n', 'Run 7\ncycle\tsrc\tdst\n\n', '# nothing yet\n'])(
  'a trace without rows says so: %j',
  (text) => expect(() => traced(text)).toThrow('The trace has no rows.'),
);

test('an empty cell that is skipped in a trace without a header gets a note', () => {
  const notesOn = (trace) => generateWithNotes({ kind: 'mesh', trace }).notes;
  expect(notesOn('0\t0\t1\n2\t\t4\t2\n')).toEqual([expect.stringMatching(/^Line 2 of the trace .* read as "2 4 2"/)]);
  expect(notesOn('0\t0\t1\n\t2\t4\t2\n3\t1\t\t2\n')).toEqual([expect.stringMatching(/^Line 2 .* 2 such lines/)]);
  expect(notesOn('0\t\t0\t\t1\n2\t\t4\t\t2\n')).toEqual([]);
  expect(notesOn('0\t0\t1\t\n2\t4\t2\n')).toEqual([]);
});

test.each([
  ['graph G {\n  a -- b;\n  b -- c;\n}\n', 'This is a Graphviz graph'],
  ['// made by hand\ndigraph { a -> b }\n', 'This is a Graphviz graph'],
  ['a b\nb c d\n', 'Line 2 of the edge list must name two nodes'],
])("an edge list in another tool's format is refused by that format's name: %j", (text, message) => {
  expect(() => linked(text)).toThrow(message);
});
