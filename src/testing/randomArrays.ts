// Seeded models with arrays and bundles, each with a twin that is written out by plain loops and shares no code with
// the expansion.
import { dice } from './dice';

const upTo = (count) => [...Array(count).keys()];

/** Sources feed a crossbar, whose outputs go over credited links through a row of hops to the sinks. */
export function randomArrays(seed) {
  const { int: between } = dice(seed);
  const pattern = () =>
    `1${upTo(between(0, 4))
      .map(() => between(0, 1))
      .join('')}`;
  const [N, M, HOPS, LANES] = [between(1, 4), between(1, 3), between(1, 3), between(1, 3)];
  const [step, first, buffered, credits] = [between(1, 3), between(-2, 2), between(0, 1), between(1, 3)];
  const source = { kind: 'source', mode: 'pattern', pattern: pattern(), emit: upTo(7).map((n) => ({ n })) };
  const sink = { kind: 'sink', mode: 'pattern', pattern: pattern() };
  const policy = ['round-robin', 'priority'][between(0, 1)];
  const facts = { N, M, HOPS, LANES, step, first, buffered, credits, source, sink, policy };
  return { model: drawnOnce(facts), twin: writtenOut(facts) };
}

function drawnOnce({ N, M, HOPS, LANES, step, first, buffered, credits, source, sink, policy }) {
  const I = 'i in [0..N-1]';
  const O = 'o in [0..M-1]';
  const V = 'v in [0..LANES-1]';
  const OV = `${O}, ${V}`;
  const last = `${first}+HOPS-1`;
  const top = {
    name: 'top',
    nodes: [
      { name: 'src', for: I, ...source },
      { name: 'f', for: I, kind: 'function', apply: `dst := (n * ${step} + i) % (M * LANES), src := i` },
      { name: 'stage', for: I, if: `i % 2 == ${buffered}`, kind: 'queue', size: '1 + i' },
      { name: 'stage', for: I, if: `i % 2 != ${buffered}`, kind: 'delay', cycles: 'i' },
      { name: 'route', for: I, kind: 'switch', by: 'dst', outputs: 'M * LANES' },
      { name: 'arb', for: OV, kind: 'merge', inputs: 'N', policy },
      { name: 'spend', for: OV, kind: 'join' },
      { name: 'bank', for: OV, kind: 'queue', size: credits, init: credits },
      {
        name: 'hop',
        for: `${O}, k in [${first}..${last}]`,
        kind: 'instance',
        module: 'hop',
        args: { slots: `1 + o + k - ${first}` },
      },
      { name: 'free', for: OV, kind: 'fork', apply: ['', 'drop *'] },
      { name: 'snk', for: OV, ...sink },
    ],
    channels: [
      { name: 'a', for: I, from: 'src[i].o', to: 'f[i].i' },
      { name: 'b', for: I, from: 'f[i].o', to: 'stage[i].i' },
      { name: 'c', for: I, from: 'stage[i].o', to: 'route[i].i' },
      { name: 'cross', for: `${I}, ${OV}`, from: 'route[i].o[o * LANES + v]', to: 'arb[o][v].i[N - 1 - i]' },
      { name: 'won', for: OV, from: 'arb[o][v].o', to: 'spend[o][v].i0' },
      { name: 'credit', for: OV, from: 'bank[o][v].o', to: 'spend[o][v].i[1]' },
      { name: 'enter', for: OV, from: 'spend[o][v].o', to: `hop[o][${first}].rx:lane[v]` },
      { name: 'back', for: OV, from: `hop[o][${first}].rx:credit[v]`, to: 'bank[o][v].i' },
      {
        name: 'link',
        for: `${O}, k in [${first}..${last}]`,
        if: `k < ${last}`,
        from: 'hop[o][k].tx',
        to: 'hop[o][k+1].rx',
      },
      { name: 'leave', for: OV, from: `hop[o][${last}].tx:lane[v]`, to: 'free[o][v].i' },
      { name: 'freed', for: OV, from: 'free[o][v].o1', to: `hop[o][${last}].tx:credit[v]` },
      { name: 'out', for: OV, from: 'free[o][v].o0', to: 'snk[o][v].i' },
    ],
  };
  const hop = {
    name: 'hop',
    params: { slots: 1 },
    nodes: [
      { name: 'rx', kind: 'input', bundle: 'link' },
      { name: 'tx', kind: 'output', bundle: 'link' },
      { name: 'q', for: V, kind: 'queue', size: 'slots + v' },
    ],
    channels: [
      { name: 'in', for: V, from: 'rx.o:lane[v]', to: 'q[v].i' },
      { name: 'on', for: V, from: 'q[v].o', to: 'tx.i:lane[v]' },
      { name: 'back', for: V, from: 'tx.i:credit[v]', to: 'rx.o:credit[v]' },
    ],
  };
  const link = [
    { name: 'lane', for: V },
    { name: 'credit', for: V, reverse: true },
  ];
  return {
    format: 'garland',
    version: 2,
    constants: { N, M, HOPS, LANES },
    bundles: { link },
    top: 'top',
    modules: [top, hop],
  };
}

function writtenOut({ N, M, HOPS, LANES, step, first, buffered, credits, source, sink, policy }) {
  const top = { name: 'top', nodes: [], channels: [] };
  const hop = { name: 'hop', params: { slots: 1 }, nodes: [], channels: [] };
  const add = (module, name, node) => module.nodes.push({ name, ...node });
  const wire = (module, name, from, to) => module.channels.push({ name, from, to });
  const last = first + HOPS - 1;

  for (const i of upTo(N)) {
    add(top, `src[${i}]`, source);
    add(top, `f[${i}]`, { kind: 'function', apply: `dst := (n * ${step} + ${i}) % ${M * LANES}, src := ${i}` });
    add(top, `stage[${i}]`, i % 2 === buffered ? { kind: 'queue', size: 1 + i } : { kind: 'delay', cycles: i });
    add(top, `route[${i}]`, { kind: 'switch', when: upTo(M * LANES - 1).map((output) => `dst == ${output}`) });
    wire(top, `a[${i}]`, `src[${i}].o`, `f[${i}].i`);
    wire(top, `b[${i}]`, `f[${i}].o`, `stage[${i}].i`);
    wire(top, `c[${i}]`, `stage[${i}].o`, `route[${i}].i`);
  }
  for (const o of upTo(M)) {
    for (let k = first; k <= last; k++)
      add(top, `hop[${o}][${k}]`, { kind: 'instance', module: 'hop', args: { slots: 1 + o + k - first } });
    for (const v of upTo(LANES)) {
      const at = `[${o}][${v}]`;
      add(top, `arb${at}`, { kind: 'merge', inputs: N, policy });
      add(top, `spend${at}`, { kind: 'join' });
      add(top, `bank${at}`, { kind: 'queue', size: credits, init: credits });
      add(top, `free${at}`, { kind: 'fork', apply: ['', 'drop *'] });
      add(top, `snk${at}`, sink);
      for (const i of upTo(N)) wire(top, `cross[${i}]${at}`, `route[${i}].o${o * LANES + v}`, `arb${at}.i${N - 1 - i}`);
      wire(top, `won${at}`, `arb${at}.o`, `spend${at}.i0`);
      wire(top, `credit${at}`, `bank${at}.o`, `spend${at}.i1`);
      wire(top, `enter${at}`, `spend${at}.o`, `hop[${o}][${first}].in${v}`);
      wire(top, `back${at}`, `hop[${o}][${first}].up${v}`, `bank${at}.i`);
      for (let k = first; k < last; k++) {
        wire(top, `link[${o}][${k}]:lane[${v}]`, `hop[${o}][${k}].out${v}`, `hop[${o}][${k + 1}].in${v}`);
        wire(top, `link[${o}][${k}]:credit[${v}]`, `hop[${o}][${k + 1}].up${v}`, `hop[${o}][${k}].down${v}`);
      }
      wire(top, `leave${at}`, `hop[${o}][${last}].out${v}`, `free${at}.i`);
      wire(top, `freed${at}`, `free${at}.o1`, `hop[${o}][${last}].down${v}`);
      wire(top, `out${at}`, `free${at}.o0`, `snk${at}.i`);
    }
  }
  for (const v of upTo(LANES)) {
    for (const name of ['in', 'down']) add(hop, `${name}${v}`, { kind: 'input' });
    for (const name of ['out', 'up']) add(hop, `${name}${v}`, { kind: 'output' });
    add(hop, `q[${v}]`, { kind: 'queue', size: `slots + ${v}` });
    wire(hop, `a${v}`, `in${v}.o`, `q[${v}].i`);
    wire(hop, `b${v}`, `q[${v}].o`, `out${v}.i`);
    wire(hop, `c${v}`, `down${v}.o`, `up${v}.i`);
  }
  return { format: 'garland', version: 1, top: 'top', modules: [top, hop] };
}
