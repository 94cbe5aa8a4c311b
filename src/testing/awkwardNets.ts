// Random nets as a careless user would draw them: nested, with parameters, and with names that no tool likes.
import { compile } from '../compile/compile';
import { dice } from './dice';
import { modelOf, moduleOf } from './models';
import { runnableNet } from './randomNets';

export const HOSTILE_TEXTS = [
  '</script>',
  '*/ `define x\n"$',
  '/* `endif',
  'verilator lint_off WIDTH',
  'synopsys translate_off',
  "it's \\",
  'a|b\r\n# c',
  '%d \u202e',
];
const NAMES = [
  ...HOSTILE_TEXTS,
  ...['always', 'module', 'input', 'static', 'clk', 'rst', 'rst_n', 'aclk', 'tb', 'dut', 'unused', 'cycle'],
  ...[
    'count',
    'slots',
    'head',
    'pointer',
    'SIZE',
    'WIDTH',
    'N',
    'n',
    'i',
    'o',
    'i_valid',
    'C_RED',
    'queue',
    'assertions',
  ],
  ...['a b', 'a_b', 'A_b', 'a-b', 'a', 'a_valid', 'a_data', 'a_v', 'a_has', '1', '2 × 2', '_', '__proto__', ' '],
  ...['очередь', '队列', 'é', 'e', '🙂', 'x'.repeat(300)],
];

/** Routes and rewrites by its parameter, so that two instances differ in nothing else. */
const TAGGER = moduleOf(
  'tagger',
  {
    i: { kind: 'input' },
    o: { kind: 'output' },
    route: { kind: 'switch', when: ['v > n - 1 && v != 2 * n'] },
    tag: { kind: 'function', apply: 'v := (v + n) % 7' },
    hold: { kind: 'queue', size: 'n / 2 + 1' },
    meet: { kind: 'merge' },
  },
  ['i.o > route.i', 'route.o0 > tag.i', 'tag.o > hold.i', 'hold.o > meet.i0', 'route.o1 > meet.i1', 'meet.o > o.i'],
  { n: 1 },
);

const nodeOf = (end) => end.slice(0, end.indexOf('.'));

function splice(d, module, name, node) {
  const channel = d.pick(module.channels);
  module.nodes.push({ name, ...node });
  module.channels.push({ name: `${name}_out`, from: `${name}.o`, to: channel.to });
  channel.to = `${name}.i`;
}

/** Moves some nodes into a module of their own, and gives it. */
function extract(d, outer, name) {
  const moved = outer.nodes.filter(({ kind }) => kind !== 'input' && kind !== 'output' && d.chance(0.6));
  const isMoved = (end) => moved.some((node) => node.name === nodeOf(end));
  const inner = { name, params: { k: 1 }, nodes: [...moved], channels: [] };
  outer.nodes = outer.nodes.filter((node) => !moved.includes(node));
  outer.nodes.push({ name, kind: 'instance', module: name, args: { k: 'k' } });
  outer.channels = outer.channels.flatMap((channel) => {
    const leaves = isMoved(channel.from);
    const enters = isMoved(channel.to);
    const port = `${name}_${channel.name}`;
    if (!leaves && !enters) return [channel];
    if (leaves !== enters) inner.nodes.push({ name: port, kind: enters ? 'input' : 'output' });
    inner.channels.push({ ...channel, ...(!leaves && { from: `${port}.o` }), ...(!enters && { to: `${port}.i` }) });
    return leaves && enters ? [] : [{ ...channel, [enters ? 'to' : 'from']: `${name}.${port}` }];
  });
  return inner;
}

function renamed(d, modules) {
  const naming = (things) => {
    const free = [...NAMES];
    return new Map(things.map(({ name }) => [name, free.length > 0 && d.chance(0.7) ? d.take(free) : `${name}!`]));
  };
  const moduleNames = naming(modules);
  const nodeNames = new Map(modules.map(({ name, nodes }) => [name, naming(nodes)]));
  return modules.map(({ name, params, nodes, channels }) => {
    const own = nodeNames.get(name);
    const channelNames = naming(channels);
    const end = (text) => {
      const [node, port] = text.split('.');
      const inner = nodeNames.get(nodes.find((one) => one.name === node).module);
      return `${own.get(node)}.${inner?.get(port) ?? port}`;
    };
    return {
      name: moduleNames.get(name),
      description: d.pick(HOSTILE_TEXTS),
      notes: [{ text: d.pick(HOSTILE_TEXTS), at: [0, 0] }],
      params,
      nodes: nodes.map((node) => ({
        ...node,
        name: own.get(node.name),
        ...(node.module && { module: moduleNames.get(node.module) }),
      })),
      channels: channels.map(({ name, from, to }) => ({ name: channelNames.get(name), from: end(from), to: end(to) })),
    };
  });
}

export function awkwardNet(seed) {
  const d = dice(seed);
  for (;;) {
    const [top] = structuredClone(runnableNet(seed, { random: true, size: 10 }).model.modules);
    top.params = { k: 2 };
    const field = d.pick(NAMES);
    const label = d.pick(NAMES);
    for (const node of top.nodes) {
      if (node.kind === 'queue' && d.chance(0.5)) node.size = `k + ${node.size} - 2`;
      if (Array.isArray(node.emit) && d.chance(0.5)) node.emit[0] = { [`${field}_`]: label, ...node.emit[0] };
    }
    for (const n of [d.int(0, 2), d.pick([3, 7, 'k + 2'])])
      splice(d, top, `tagger${top.nodes.length}`, { kind: 'instance', module: 'tagger', args: { n } });
    const middle = extract(d, top, 'middle');
    const modules = [top, middle, extract(d, middle, 'inner'), TAGGER];
    const model = { ...modelOf(...renamed(d, modules)), title: d.pick(HOSTILE_TEXTS) };
    const { design, problems } = compile(model);
    if (design) return { model, design };
    const other = problems.find(({ severity, code }) => severity === 'error' && code !== 'combinational-cycle');
    if (other) throw new Error(`Seed ${seed}: ${other.message}`);
  }
}
