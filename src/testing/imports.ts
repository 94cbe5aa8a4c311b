// Small files of our own in the other tools' formats, and ways to open them.
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { prepare } from '../compile/prepare';
import { folderOf } from '../import/folder';
import { openFiles } from '../import/open';
import { InputError } from '../model/errors';
import { designOf, traceOf } from './models';

export const bytesOf = (content) =>
  content instanceof Uint8Array
    ? content
    : Buffer.from(typeof content === 'string' ? content : JSON.stringify(content, null, 1));
const entriesOf = (files) => Object.entries(files).map(([path, content]) => [path, bytesOf(content)]);
export const zipOf = (files, options?) =>
  zipSync(Object.fromEntries(entriesOf(files)), { mtime: new Date(2020, 0, 1), ...options });

/** Opens the first of the files. */
export function open(files, rest = {}) {
  const [path] = Object.keys(files);
  return openFiles({ name: path, path, folder: folderOf(new Map(entriesOf(files))), ...rest });
}

export function refusal(files, rest?) {
  try {
    open(files, rest);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return 'It opened.';
}

export const errorsOf = (model) => prepare(model).problems.filter(({ severity }) => severity === 'error');
export const wiringOf = ({ channels }) => channels.map(({ from, to }) => `${from} > ${to}`);

/** By channel of the top module, the packets that it transfers. */
export function transfersOf(model, cycles = 300, settings?) {
  const trace = traceOf(designOf(model, settings), cycles);
  const moved = (name) =>
    trace.flatMap(({ channels }) => (channels[name].irdy && channels[name].trdy ? [channels[name].data] : []));
  return Object.fromEntries(Object.keys(trace[0].channels).map((name) => [name, moved(name)]));
}

const shape = (oldShapeID, type, label, expression = '', rest = {}) => ({
  ...{ oldShapeID, posX: 100 * oldShapeID, posY: 50, orientation: 1, sizeMultiplier: 1 },
  ...{ type, label, functions: [expression, ''], ...rest },
});
const connection = (text) => {
  const [a, sourceConnectorName, b, sinkConnectorName] = text.split(' ');
  return { oldSourceDesignerShapeID: +a, sourceConnectorName, oldSinkDesignerShapeID: +b, sinkConnectorName };
};

export const WICKED = {
  'top.wck': {
    shapes: [
      shape(0, 'Source', 'tokens', '{p in PacketDomain | p_x == 0 && p_y == 0}'),
      shape(2, 'Source', 'data', '{p in PacketDomain | p_x != 0 || p_y == 1 && 0}'),
      shape(3, 'Join', '', '0'),
      shape(5, 'CompositeObject', 'sort', '', { fileName: 'C:\\designs\\Sorter.wck', orientation: 2 }),
      shape(7, 'Sink', 'small'),
      shape(8, 'Sink', 'large'),
    ],
    connections: ['0 Out1 3 In1', '3 In2 2 Out1', '3 Out1 5 In0', '5 Out0 8 In1', '7 In1 5 Out1'].map(connection),
    packet_types: { x: 3, y: 2 },
  },
  'Sorter.wck': {
    shapes: [
      shape(0, 'In', 'in'),
      shape(9, 'Out', 'high'),
      shape(4, 'Out', 'low'),
      shape(1, 'Queue', 'q', '', { qSize: 3 }),
      shape(2, 'Function', '', 'ret_y = p_x * 2;'),
      shape(3, 'Switch', '', 'return p_x == 1;'),
    ],
    connections: ['0 Out1 1 In1', '1 Out1 2 In1', '2 Out1 3 In1', '3 Out1 4 In1', '3 Out2 9 In1'].map(connection),
    packet_types: null,
  },
};

const to = (id, in_port = 0) => ({ id, in_port });
export const DESIGNER = {
  'top.json': {
    PACKET_TYPE: { v: 4 },
    NETWORK: [
      {
        id: 'gen',
        type: 'source',
        outs: [to('pair', 1)],
        fields: [{ init_types: 'v in [1..2]' }],
        pos: { x: 0, y: 0 },
      },
      { id: 'pair', type: 'composite', subnetwork: 'parts/pair.json', outs: [to('end')], pos: { x: 200, y: 0 } },
      { id: 'end', type: 'sink', pos: { x: 400, y: 0 } },
    ],
  },
  'parts/pair.json': {
    NETWORK: [
      { id: 'z', type: 'source', required: 1, outs: [to('add')], fields: [{ init_types: 'v < 9223372036854775807' }] },
      { id: 'a', type: 'source', required: 0, outs: [to('mix', 1)], fields: [{ init_types: 'v = 0' }] },
      { id: 'add', type: 'function', outs: [to('mix')], fields: [{ function: 'v := v + 10' }] },
      { id: 'mix', type: 'merge', outs: [to('q')] },
      { id: 'q', type: 'queue', outs: [to('out')], fields: [{ size: 3 }] },
      { id: 'out', type: 'sink', required: 1 },
    ],
  },
};

export const MADL = {
  'ring.madl': `// Three stops in a ring.
param int STOPS = 3;
param int DEPTH = 4;
const tok;
enum kind { get; put; };
struct pkt { dst : [1:0]; op : kind; };
uses lib.stop;
function flip(p : pkt) : pkt { dst = p.dst; op = if (p.op == get) put; else get; };
bus<STOPS> links;
for (int i = 0; i < STOPS; i++) {
  chan home;
  let links[i], home := Stop(i, links[i - 1 % STOPS])[stop];
  if (i == 0) { Sink(Function(flip, home)); } else { Sink(home); };
};
`,
  'lib/stop.madl': `macro Stop(int id, chan in) => chan out, chan home {
  pred isMine(p : pkt) { p.dst == id };
  chan fresh, stray := Switch(Source(pkt), pkt.dst < STOPS, otherwise);
  Sink(stray); /* No such stop. */
  chan on;
  let on, home := Switch(Queue(DEPTH, in), otherwise, isMine);
  let out := Merge(on, fresh);
};
`,
};

const CLASSES = 'org.workcraft.plugins.xmas.components';
const property = ([name, value]) => `<property name="${name}" value="${value}"/>`;

/** Each component is [name, class, inputs, outputs, properties], and each link as in `a.o0 b.i0`. */
export function workcraftFiles(components, links, descriptor = 'XmasDescriptor') {
  const contacts = (name, letter, count, type) =>
    Array.from(
      { length: count },
      (_, k) =>
        `<node class="${CLASSES}.XmasContact" ref="${name}_${letter}${k}"><XmasContact>${property(['IOType', type])}</XmasContact></node>`,
    );
  const nodes = components.map(([name, type, inputs, outputs, properties = {}]) =>
    [
      `<node class="${CLASSES}.${type}Component" ref="${name}">`,
      `<${type}Component>${Object.entries(properties).map(property).join('')}</${type}Component>`,
      ...contacts(name, 'i', inputs, 'INPUT'),
      ...contacts(name, 'o', outputs, 'OUTPUT'),
      '</node>',
    ].join('\n'),
  );
  const connections = links.map((link, k) => {
    const [first, second] = link.replaceAll('.', '_').split(' ');
    return `<node class="org.workcraft.dom.math.MathConnection" ref="con${k}"><MathConnection first="${first}" second="${second}"/></node>`;
  });
  const visuals = components.map(
    ([name, type], k) =>
      `<node class="${CLASSES}.Visual${type}Component" ref="${k}"><Visual${type}Component ref="${name}"/>
<Shape><property name="transform" matrix="0x1.0p0 0x0.0p0 0x0.0p0 0x1.0p0 0x${k.toString(16)}.8p1 -0x1.4p3"/>${property(['orientation', `ORIENTATION_${type === 'Queue' ? 180 : 0}`])}</Shape></node>`,
  );
  const document = (parts) =>
    `<?xml version="1.0" encoding="UTF-8"?>\n<model><root>\n${parts.join('\n')}\n</root></model>\n`;
  return {
    meta: `<workcraft-meta><descriptor class="org.workcraft.plugins.xmas.${descriptor}"/><math entry-name="model.xml"/><visual entry-name="visualModel.xml"/></workcraft-meta>`,
    'model.xml': document([...nodes, ...connections]),
    'visualModel.xml': document(visuals),
  };
}

export const WORKCRAFT = workcraftFiles(
  [
    ['credit', 'Source', 0, 1, { mode: 'MODE_1', type: 'TYPE_T' }],
    ['ones', 'Source', 0, 1, { mode: 'MODE_1', type: 'TYPE_1' }],
    ['jn', 'Join', 2, 1],
    ['sync', 'Sync', 1, 1, { typ: 'asynchronous', gp1: 2, gp2: 1 }],
    ['qu', 'Queue', 1, 1, { capacity: 3, init: 1 }],
    ['not', 'Function', 1, 1, { type: 'TYPE_NOT' }],
    ['sw', 'Switch', 1, 2, { type: 'TYPE_E', val: 'VAL_0' }],
    ['zeros', 'Sink', 1, 0],
    ['others', 'Sink', 1, 0],
  ],
  [
    'credit.o0 jn.i0',
    'ones.o0 jn.i1',
    'jn.o0 sync.i0',
    'sync.o0 qu.i0',
    'qu.o0 not.i0',
    'not.o0 sw.i0',
    'sw.o0 zeros.i0',
    'sw.o1 others.i0',
  ],
);

export const BOOKSIM = {
  small: `// A small mesh.
topology = mesh; k = 2; n = 2;
routing_function = dor;
num_vcs = 2; vc_buf_size = 4;
routing_delay = 0;
sw_allocator = islip;
traffic = hotspot({{0,3},{1,2}});
packet_size = {{2,4}}; packet_size_rate = {{1,1}};
injection_process = on_off; burst_alpha = 0.1; burst_beta = 0.15;
injection_rate = 0.02;
sample_period = 500;
`,
};

export const ANYNET = {
  line: 'topology = anynet;\nnetwork_file = stops;\nrouting_function = min;\nnum_vcs = 1;\n',
  stops: 'router 0 node 0 node 1 router 1 4\nrouter 1 router 2\nnode 2 router 2\n',
};

export const NOXIM = { table: '% For a 3x2 mesh.\n% src dst pir\n0 5 0.02\n4 1 0.01 0.01 10 60 100\n2 3\n' };
