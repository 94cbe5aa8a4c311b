// Seeded nets that are small enough to explore in full.
import { compile } from '../compile/compile';
import { dice } from './dice';
import { modelOf, moduleOf } from './models';

const CONDITIONS = ['c in {red}', 'v == 0', 'v < 2', "c == 'blue' || v == 1", '(v + 1) % 2 == 0', 'true'];
const REWRITES = [
  '',
  '',
  'c := c with {red: blue, blue: red}',
  "c := 'red'",
  'v := (v + 1) % 3',
  'v := 0',
  'junk := v',
];
const JOINS = ['', '', 'v := i1.v', 'v := (v + i1.v) % 3', "c := v == i1.v ? 'red' : 'blue'"];
const SETS = ['v in [0..2] && c in {red}', 'v == 0 && c in {red, blue}', 'v < 2 && c in {blue} && junk < 2'];

function smallNet(seed, family) {
  const d = dice(seed);
  const wider = family !== 'core';
  const also = (probability) => wider && d.chance(probability);
  const nodes = {};
  const links = [];
  const open = [];
  // Most random nets deadlock or have no bounds, which would leave "free" and the bounds all but untested.
  const modes = d.pick([
    ['eager', 'pattern'],
    ['eager', 'fair'],
    ['eager', 'fair', 'fair', 'pattern'],
    ['eager', 'fair', 'pattern', 'unfair', 'eager', 'fair', 'dead'],
  ]);
  const oracle = (mode = d.pick(modes)) =>
    mode === 'pattern' ? { mode, pattern: d.pick(['10', '01', '001', '110']) } : { mode };
  const packet = () => ({ v: d.int(0, 2), c: d.pick(['red', 'blue']) });
  const ports = (prefix, count) => Array.from({ length: count }, (_, k) => `${prefix}${k}`);
  /** Gives the outputs. An input that is undefined is left for later. */
  const add = (node, inputs, outputs) => {
    const name = `${node.kind}${Object.keys(nodes).length}`;
    nodes[name] = node;
    for (const [port, from] of Object.entries(inputs)) links.push(`${from} > ${name}.${port}`);
    return outputs.map((port) => `${name}.${port}`);
  };
  const many = (froms) => Object.fromEntries(froms.map((from, k) => [`i${k}`, from]));
  const queue = (filled) => {
    const size = d.int(1, 3);
    return {
      kind: 'queue',
      size,
      init: filled ? d.list(1, size, packet) : 0,
      flow: d.chance(0.15),
      pipe: d.chance(0.15),
    };
  };
  const source = () => {
    const emit = d.chance(0.5) ? d.pick(SETS) : d.list(1, 2, packet);
    return add({ kind: 'source', emit, patient: d.chance(0.15), ...oracle(d.chance(0.3) ? 'fair' : undefined) }, {}, [
      'o',
    ])[0];
  };
  const take = () => (open.length > 0 ? d.take(open) : source());
  const through = (node, i) => add(node, { i }, ['o'])[0];
  const fork = (i, n = 2) =>
    add(
      {
        kind: 'fork',
        outputs: n,
        mode: also(0.2) ? 'strict' : d.pick(['lazy', 'eager']),
        apply: ports('', n).map(() => d.pick(REWRITES)),
      },
      { i },
      ports('o', n),
    );
  const join = (...froms) =>
    add(
      { kind: 'join', inputs: froms.length, apply: d.pick(JOINS), ...(also(0.2) && { mode: 'strict' }) },
      many(froms),
      ['o'],
    )[0];
  const merge = (...froms) =>
    add(
      {
        kind: 'merge',
        inputs: froms.length,
        policy: also(0.25) ? 'restless' : d.chance(0.3) ? 'priority' : 'round-robin',
      },
      many(froms),
      ['o'],
    )[0];
  const split = (i, n = 1) =>
    add({ kind: 'switch', when: ports('', n).map(() => d.pick(CONDITIONS)) }, { i }, ports('o', n + 1));
  const spread = (i, n, mode = d.pick(['ready', 'restless'])) =>
    add({ kind: 'balancer', outputs: n, mode }, { i }, ports('o', n));
  const link = (delay) => ({ kind: 'link', delay, capacity: d.int(delay, 2 * delay), pipe: d.chance(0.3) });
  const stage = (i) =>
    through(
      also(0.15)
        ? link(d.int(0, 2))
        : d.pick([
            () => queue(d.chance(0.15)),
            () => queue(false),
            () => ({ kind: 'function', apply: d.pick(REWRITES) }),
            () => ({ kind: 'delay', cycles: d.int(0, 2) }),
            () => ({ kind: 'shaper', packets: d.int(1, 2), cycles: d.int(2, 4) }),
          ])(),
      i,
    );
  const loop = (close, store = queue(true)) => {
    const [o] = add(store, {}, ['o']);
    links.push(`${close(o)} > ${o.replace('.o', '.i')}`);
  };
  const moves = [
    () => open.push(stage(take())),
    () => open.push(stage(take())),
    () => open.push(...fork(take(), d.int(1, 3))),
    () => open.push(...split(take(), d.int(1, 2))),
    () => open.push(join(...d.list(2, 3, take))),
    () => open.push(merge(...d.list(1, 3, take))),
    () => open.push(join(...fork(take()).map((o) => through(queue(d.chance(0.2)), d.chance(0.5) ? stage(o) : o)))),
    () => open.push(merge(...split(take()).map(stage))),
    // Credits that go round with the packets, and packets that may go round again.
    () =>
      loop((credit) => {
        const [onwards, back] = fork(through(queue(false), stage(join(take(), credit))));
        open.push(onwards);
        return d.chance(0.5) ? stage(back) : back;
      }),
    () =>
      loop((again) => {
        const [onwards, back] = split(stage(merge(again, take())));
        open.push(onwards);
        return back;
      }),
  ];
  const stored = (i) => through(queue(false), i);
  const painted = (colour, i) => through({ kind: 'function', apply: `c := '${colour}'` }, i);
  /** What lies between two queues of a ring. */
  const hop = (i) => {
    const leave = ([out, on]) => (open.push(out), on);
    return d.pick([
      () => merge(i, take()),
      () => merge(painted('blue', i), painted('red', take())),
      () => leave(split(i)),
      () => leave(fork(i)),
      () => join(i, take()),
      () => merge(...fork(i).map(stage)),
      () => stage(i),
    ])();
  };
  const ring = () => loop((i) => hop(d.list(1, 2, () => 0).reduce((at) => stored(hop(at)), i)));
  /** Red requests spend credits, and share a queue with the blue answers to the requests of the agent before. */
  const agent = (answers) => {
    const shared = queue(d.chance(0.1));
    const slots = queue(d.chance(0.1));
    const credits = Math.max(1, shared.size + slots.size - d.pick([0, 1, 1]));
    const plain = (i) => through({ kind: 'function', apply: "v := 0, c := 'red'" }, i);
    let served;
    loop(
      (credit) => {
        const [ask] = add({ kind: 'source', emit: [{ v: 0, c: 'red' }], ...oracle() }, {}, ['o']);
        const [request] = add({ kind: 'join' }, many([ask, credit]), ['o']);
        const i = through(shared, merge(request, painted('blue', answers)));
        const [red, blue] = add({ kind: 'switch', when: ['c in {red}'] }, { i }, ['o0', 'o1']);
        const [onwards, back] = fork(through(slots, red));
        open.push(blue);
        served = d.chance(0.3) ? stage(onwards) : onwards;
        return plain(back);
      },
      { kind: 'queue', size: credits + 1, init: d.list(credits, credits, () => ({ v: 0, c: 'red' })) },
    );
    return served;
  };
  if (family === 'agents') loop((i) => agent(d.chance(0.3) ? agent(i) : i), { kind: 'function' });
  const restless = (...froms) =>
    add({ kind: 'merge', inputs: froms.length, policy: 'restless' }, many(froms), ['o'])[0];
  if (family === 'restless') {
    open.push(...(d.chance(0.5) ? spread(take(), d.int(2, 3), 'restless') : [restless(source(), source())]));
    const steps = [
      () => split(take()),
      () => [merge(take(), source())],
      () => [merge(take(), take())],
      () => spread(take(), 2, 'restless'),
    ];
    d.list(1, 3, () => open.push(...d.pick(steps)()));
    open.push(...open.splice(0).map((i) => (d.chance(0.5) ? stored(i) : i)));
  }
  if (wider)
    moves.push(
      () => open.push(...spread(take(), d.int(1, 3))),
      () => open.push(...spread(take(), 2).map(stage)),
      () => open.push(merge(...spread(take(), d.int(2, 3)).map(stored))),
      () => open.push(...split(merge(...spread(take(), 2).map(stored))).map(stored)),
      () => open.push(join(...spread(take(), 2).map(stored))),
      ring,
      ring,
      ring,
    );
  for (const size = d.int(6, 14); Object.keys(nodes).length < size;) d.pick(moves)();
  for (const i of open) add({ kind: 'sink', ...oracle() }, { i }, []);
  return modelOf(moduleOf(`small${seed}`, nodes, links));
}

/**
 * Nets without a combinational cycle, one after another. The family `wider` adds rings of queues, and the kinds that
 * only the invariants and the deadlock equations cover. `agents` have about enough credits to fill their ring,
 * and `restless` nets have offers that come and go at merges and switches.
 */
export function* smallNets(seed, family = 'core') {
  for (let attempt = 0; ; attempt++) {
    const model = smallNet(1000 * seed + attempt, family);
    const compilation = compile(model);
    if (compilation.design) yield { model, compilation };
    const other = compilation.problems.find(
      ({ severity, code }) => severity === 'error' && code !== 'combinational-cycle',
    );
    if (other) throw new Error(`Seed ${seed}: ${other.message}`);
  }
}
