import { expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { InputError } from '../../model/errors';
import { dice, seeds } from '../../testing/dice';
import { generate } from './generate';

const TRACE = 'cycle,source,destination\n0,0,3\n10,3,1\n';
const EDGES = 'from,to\ncpu,L2 cache\nL2 cache,память\n__proto__,cpu\nconstructor,cpu\n';
const traced = (trace) => generate({ kind: 'mesh', settings: { width: 2, height: 2 }, trace });
const linked = (edges) => generate({ kind: 'graph', edges });

test.each([
  ['with semicolons', (text) => `sep=;\n${text.replaceAll(',', ';')}`],
  ['with tabs', (text) => text.replaceAll(',', '\t')],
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
  expect(traced('Our first run\n0,0,3\n10,3,1')).toEqual(traced(TRACE));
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
