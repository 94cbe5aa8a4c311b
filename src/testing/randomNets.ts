import { compile } from '../compile/compile';
import { dice } from './dice';
import { moduleOf, modelOf } from './models';
import { expressions, LABELS } from './randomExpressions';

/**
 * A flat net of every core kind, with loops. It may have a combinational cycle. `meanings` gives each expression's
 * text a function, for the reference simulator.
 */
export function randomNet(seed, { random = false, size = 14 } = {}) {
  const d = dice(seed);
  const nodes = {};
  const links = [];
  const meanings = new Map();
  const wide = d.chance(0.3);
  const packet = () => ({
    v: d.int(-4, 11),
    c: d.pick(LABELS),
    ...(wide && { a: d.int(0, 2 ** 32 - 1), b: d.int(-(2 ** 31), 2 ** 31 - 1) }),
    ...(d.chance(0.3) && { extra: d.int(0, 5) }),
  });
  const oracle = () => {
    if (random && d.chance(0.5)) return { mode: d.pick(['fair', 'unfair']), rate: d.pick([0.3, 0.8]) };
    return d.chance(0.7)
      ? { mode: 'pattern', pattern: `${d.list(0, 6, () => d.int(0, 1)).join('')}1` }
      : { mode: d.chance(0.95) ? 'eager' : 'dead' };
  };
  const condition = () => {
    const { text, value } = expressions(d, wide ? ['v', 'a', 'b'] : ['v'], ['c']).condition(d.int(0, 1));
    meanings.set(text, (packets) => value((name) => packets[0][name]));
    return text;
  };
  const rewrite = (inputs = 1) => {
    if (d.chance(0.3)) return '';
    const make = inputs > 1 ? expressions(d, ['v', 'i1.v'], ['c', 'i1.c']) : expressions(d, ['v'], ['c']);
    const v = make.wrapped(d.int(0, 2), -4, 16);
    const c = make.label(d.int(0, 1));
    const drop = d.chance(0.4);
    const text = `v := ${v.text}, c := ${c.text}${drop ? ', drop extra' : ''}`;
    meanings.set(text, (packets) => {
      const read = (name) => (name.startsWith('i1.') ? packets[1][name.slice(3)] : packets[0][name]);
      const result = { ...packets[0], v: v.value(read), c: c.value(read) };
      if (drop) delete result.extra;
      return result;
    });
    return text;
  };

  const open = [];
  const add = (node, inputs, outputs) => {
    const name = `${node.kind}${Object.keys(nodes).length}`;
    nodes[name] = node;
    for (const port of inputs) links.push(`${d.take(open)} > ${name}.${port}`);
    open.push(...outputs.map((port) => `${name}.${port}`));
    return name;
  };
  const ports = (prefix, count) => Array.from({ length: count }, (_, k) => `${prefix}${k}`);
  const queue = () => {
    const slots = d.int(1, 5);
    return {
      kind: 'queue',
      size: slots,
      init: d.chance(0.4) ? d.list(1, slots, packet) : 0,
      flow: d.chance(0.2),
      pipe: d.chance(0.2),
    };
  };
  const source = () => {
    const set = `v in [-4..11] && v != 3 && c in {red, blue}${wide ? ' && a < 2^32 && b in [-2^31..2^31-1]' : ''}`;
    add(
      { kind: d.pick(['source', 'input']), emit: random && d.chance(0.5) ? set : d.list(1, 5, packet), ...oracle() },
      [],
      ['o'],
    );
  };

  const loops = d.list(0, 2, () => add(queue(), [], ['o']));
  source();
  while (Object.keys(nodes).length < size) {
    const kind = d.pick(['queue', 'queue', 'function', 'fork', 'join', 'switch', 'merge', 'delay', 'shaper']);
    const n = d.int(1, 4);
    if (kind === 'join' || kind === 'merge') while (open.length < n) source();
    if (kind === 'queue') add(queue(), ['i'], ['o']);
    if (kind === 'function') add({ kind, apply: rewrite() }, ['i'], ['o']);
    if (kind === 'fork')
      add(
        { kind, outputs: n, mode: d.pick(['lazy', 'eager']), apply: ports('o', n).map(() => rewrite()) },
        ['i'],
        ports('o', n),
      );
    if (kind === 'join') add({ kind, inputs: n, apply: rewrite(n) }, ports('i', n), ['o']);
    if (kind === 'switch') add({ kind, when: ports('o', n - 1).map(condition) }, ['i'], ports('o', n));
    if (kind === 'merge') add({ kind, inputs: n, policy: d.pick(['round-robin', 'priority']) }, ports('i', n), ['o']);
    if (kind === 'delay') add({ kind, cycles: n - 1 }, ['i'], ['o']);
    if (kind === 'shaper') add({ kind, packets: n, cycles: n + d.int(0, 4) }, ['i'], ['o']);
  }
  for (const name of loops) {
    if (open.length < 2) add({ kind: 'fork', mode: 'eager' }, ['i'], ['o0', 'o1']);
    links.push(`${d.take(open)} > ${name}.i`);
  }
  while (open.length > 0) add({ kind: d.pick(['sink', 'output']), ...oracle() }, ['i'], []);
  return { model: modelOf(moduleOf(`net${seed}`, nodes, links)), meanings };
}

/** The first net from this seed on that has no combinational cycle. */
export function runnableNet(seed, options?) {
  for (let attempt = 0; ; attempt++) {
    const net = randomNet(1000 * seed + attempt, options);
    const { design, problems } = compile(net.model);
    if (design) return { ...net, design };
    const other = problems.find(({ severity, code }) => severity === 'error' && code !== 'combinational-cycle');
    if (other) throw new Error(`Seed ${seed}: ${other.message}`);
  }
}
