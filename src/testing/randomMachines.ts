// Seeded random nets of machines. Each rule comes with JavaScript functions that say what its formulas must mean.
import { dice } from './dice';
import { expressions, LABELS } from './randomExpressions';
import { drawnModule, version2 } from './rtlModels';

const WIDE_BITS = 72;
const N = 3;
const COPIES = 2;

const shuffled = (d, items) => {
  const rest = [...items];
  return items.map(() => d.take(rest));
};
const some = (d, items, least, most) => shuffled(d, items).slice(0, d.int(least, most));
const reading = (name) => ({ text: name, value: (read) => read(name) });
const both = (a, b) => ({ text: `${a.text} && ${b.text}`, value: (read) => a.value(read) && b.value(read) });
const textOf = (assignments) =>
  Object.entries(assignments)
    .map(([name, formula]) => (formula ? `${name} := ${formula.text}` : `drop ${name}`))
    .join(', ');

/** Every packet has `v` and `c`, in a wide net also `w`, and some have `x`. */
function randomRule(d, { inputs, outputs, states, vars }, { isWide, isArray }) {
  const reads = some(d, inputs, d.chance(0.85) ? 1 : 0, 2);
  const taken = d.chance(0.7) ? reads.length : d.int(0, reads.length);
  const fields = (name) => (reads.length > 0 ? [name, ...reads.map((input) => `${input}.${name}`)] : []);
  const integers = ['n', 'n', 'N', ...(isArray ? ['k'] : []), ...fields('v')];
  const { condition, label, wrapped } = expressions(d, integers, ['tint', ...fields('c')]);
  const wide = () => reading(d.pick(['big', ...fields('w')]));

  const state = d.pick(states);
  const wideField = wide();
  const conditions = [
    condition(1),
    condition(0),
    { text: `state != '${state}'`, value: (read) => read('state') !== state },
    ...(isArray ? [{ text: '(n == k)', value: (read) => read('n') === read('k') }] : []),
    ...fields('x').map((x) => ({ text: `(!has(${x}) || ${x} > 0)`, value: (read) => read(x) !== 0 })),
    ...fields('x').map((x) => ({ text: `has(${x})`, value: (read) => read(x) !== undefined })),
    ...fields('v').map((v) => ({ text: `${v} < 4`, value: (read) => read(v) < 4 })),
    ...(isWide ? [{ text: `big != ${wideField.text}`, value: (read) => read('big') !== wideField.value(read) }] : []),
  ];
  const tests = some(d, conditions, 0, d.int(1, 2));
  const when = tests.length > 0 ? tests.reduce(both) : undefined;

  const rewrite = () => {
    const assigns = () => reads.length === 0 || d.chance(0.4);
    return {
      ...(assigns() && { v: wrapped(1, 0, 8) }),
      ...(assigns() && { c: label(d.int(0, 1)) }),
      ...(isWide && assigns() && { w: wide() }),
      ...(d.chance(0.4) && { x: reads.length === 0 || d.chance(0.7) ? wrapped(0, 0, 3) : undefined }),
    };
  };
  const send = Object.fromEntries(some(d, outputs, d.chance(0.7) ? 1 : 0, 2).map((output) => [output, rewrite()]));
  const set = {
    ...(d.chance(0.6) && { n: wrapped(d.int(0, 2), 0, vars.n.max + 1) }),
    ...(d.chance(0.4) && { tint: label(d.int(0, 1)) }),
    ...(isWide && d.chance(0.4) && { big: wide() }),
  };
  return {
    in: d.chance(0.4) ? some(d, states, 1, 2) : undefined,
    take: reads.slice(0, taken),
    peek: reads.slice(taken),
    when,
    send,
    set,
    goto: d.chance(0.6) ? d.pick(states) : undefined,
  };
}

function randomMachine(d, traits) {
  const max = d.int(1, 6);
  const machine = {
    inputs: ['a', 'b', 'e'].slice(0, d.int(d.chance(0.9) ? 1 : 0, 3)),
    outputs: ['p', 'q'].slice(0, d.int(d.chance(0.9) ? 1 : 0, 2)),
    states: d.list(1, 5, (k) => `s${k}`),
    vars: {
      n: { max, init: traits.isArray && d.chance(0.5) ? 'k' : d.int(0, max) },
      tint: { labels: shuffled(d, LABELS), ...(d.chance(0.5) && { init: d.pick(LABELS) }) },
      ...(traits.isWide && { big: { bits: WIDE_BITS } }),
    },
    slots: d.int(1, 3),
    policy: d.pick(['fair', 'fair', 'priority']),
  };
  return { ...machine, rules: d.list(2, 7, () => randomRule(d, machine, traits)) };
}

function drawnRule({ when, send, set, ...rest }) {
  const sends = Object.entries(send).map(([output, rewrite]) => [output, textOf(rewrite)]);
  return { ...rest, when: when?.text, send: Object.fromEntries(sends), set: textOf(set) || undefined };
}

/**
 * Machines that are joined at random, with sources and sinks on the other ports. In some nets every node is an array
 * whose rules read the index. `machines` has, by path, each machine with its meanings, its scope and its channels.
 */
export function randomMachines(seed) {
  const d = dice(seed);
  const traits = { isWide: seed % 3 === 1, isArray: seed % 4 === 2 };
  const drawn = d.list(1, 3, (k) => ({ name: `m${k}`, ...randomMachine(d, traits) }));
  const nodes = Object.fromEntries(
    drawn.map(({ name, rules, ...rest }) => [name, { kind: 'machine', ...rest, rules: rules.map(drawnRule) }]),
  );
  const pattern = () => ({ mode: 'pattern', pattern: `${d.list(0, 5, () => d.int(0, 1)).join('')}1` });
  const outputs = drawn.flatMap(({ name, outputs }) => outputs.map((port) => `${name}.${port}`));
  const links = drawn.flatMap(({ name, inputs }) =>
    inputs.map((port, k) => {
      if (k > 0 && outputs.length > 0 && d.chance(0.7)) return [d.take(outputs), `${name}.${port}`];
      nodes[`${name}_${port}`] = { kind: 'source', type: 'item', ...pattern() };
      return [`${name}_${port}.o`, `${name}.${port}`];
    }),
  );
  for (const end of outputs) {
    nodes[end.replace('.', '_')] = { kind: 'sink', ...pattern() };
    links.push([end, `${end.replace('.', '_')}.i`]);
  }

  const range = `k in [0..${COPIES - 1}]`;
  const linkOf = (ends) =>
    traits.isArray ? `${ends.map((end) => end.replace('.', '[k].')).join(' > ')}; ${range}` : ends.join(' > ');
  if (traits.isArray) for (const node of Object.values(nodes)) node.for = range;
  const item = { v: { bits: 3 }, c: { labels: LABELS }, ...(traits.isWide && { w: { bits: WIDE_BITS } }) };
  const model = version2([drawnModule('main', nodes, links.map(linkOf))], { constants: { N }, types: { item } });

  const copies = traits.isArray ? Array.from({ length: COPIES }, (_, k) => ({ k })) : [{}];
  const machines = copies.flatMap((indices) =>
    drawn.map((machine) => {
      const subscript = 'k' in indices ? `[${indices.k}]` : '';
      const channelAt = (port) => `c${links.findIndex((ends) => ends.includes(`${machine.name}.${port}`))}${subscript}`;
      return [machine.name + subscript, { ...machine, scope: { N, ...indices }, channelAt }];
    }),
  );
  return { model: JSON.parse(JSON.stringify(model)), machines: new Map(machines) };
}
