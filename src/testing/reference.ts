// The equations of docs/model.md, interpreted directly on a flat, deterministic model. It shares no code with the
// engine, and exists only to check it.
import { isDeepStrictEqual } from 'node:util';

const forcedOf = (node, cycle) => node.forced?.find((forcing) => forcing.cycle === cycle) ?? {};
const oracle = (node, cycle) => forcedOf(node, cycle).oracle ?? byMode(node, cycle);
const byMode = (node, cycle) =>
  node.mode === 'pattern' ? node.pattern[cycle % node.pattern.length] === '1' : node.mode !== 'dead';
// These read every operand, so that a ring of wires shows whatever their values are.
const all = (values) => values.every(Boolean);
const any = (values) => values.some(Boolean);
const others = (items, j) => items.filter((_, k) => k !== j);
const xfer = (c) => all([c.irdy(), c.trdy()]);

const KINDS = {
  source(node, _, [o], state) {
    Object.assign(state, { held: false, index: 0 });
    state.begin = (cycle) => {
      state.wish = forcedOf(node, cycle).packet ?? state.wish;
      if (state.held) return;
      state.born = cycle;
      while (state.wish && !isDeepStrictEqual(node.emit[state.index % node.emit.length], state.wish)) state.index++;
      state.wish = undefined;
    };
    o.define('irdy', (cycle) => oracle(node, cycle) || state.held);
    o.define('data', () => node.stamp(node.emit[state.index % node.emit.length], state.born));
    return () => ({ held: o.irdy() && !o.trdy(), index: state.index + Number(xfer(o)) });
  },
  sink(node, [i], _, state) {
    i.define('trdy', (cycle) => oracle(node, cycle) || Boolean(state.held));
    return () => ({ held: i.trdy() && !i.irdy() });
  },
  queue({ size, init, flow, pipe, stamp }, [i], [o], state) {
    state.packets = (init || []).map((packet, slot) => stamp(packet, -1 - slot));
    o.define('irdy', () => any([state.packets.length > 0, flow && i.irdy()]));
    i.define('trdy', () => any([state.packets.length < size, pipe && o.trdy()]));
    o.define('data', () => state.packets[0] ?? i.data());
    return () => ({ packets: [...state.packets, ...(xfer(i) ? [i.data()] : [])].slice(Number(xfer(o))) });
  },
  function: (node, inputs, outputs, state, apply) => KINDS.join(node, inputs, outputs, state, apply),
  fork(node, [i], outputs, state, apply) {
    state.done = outputs.map(() => false);
    outputs.forEach((o, j) => {
      o.define('data', () => apply(node.apply?.[j], [i.data()]));
      o.define('irdy', () =>
        all([i.irdy(), ...(node.mode === 'eager' ? [!state.done[j]] : others(outputs, j).map((c) => c.trdy()))]),
      );
    });
    i.define('trdy', () => all(outputs.map((o, j) => any([o.trdy(), state.done[j]]))));
    return () => ({ done: outputs.map((o, j) => node.mode === 'eager' && !xfer(i) && (state.done[j] || xfer(o))) });
  },
  join(node, inputs, [o], _, apply) {
    o.define('irdy', () => all(inputs.map((i) => i.irdy())));
    o.define('data', () =>
      apply(
        node.apply,
        inputs.map((i) => i.data()),
      ),
    );
    inputs.forEach((i, j) => i.define('trdy', () => all([o.trdy(), ...others(inputs, j).map((c) => c.irdy())])));
  },
  switch({ when }, [i], outputs, _, apply) {
    const picked = () => [...when.map((text) => apply(text, [i.data()])), true].indexOf(true);
    outputs.forEach((o, j) => {
      o.define('irdy', () => i.irdy() && picked() === j);
      o.define('data', () => i.data());
    });
    i.define('trdy', () => any(outputs.map(xfer)));
  },
  merge({ policy }, inputs, [o], state) {
    Object.assign(state, { pointer: 0, kept: -1 });
    const granted = () => {
      const offers = inputs.map((i) => i.irdy());
      if (policy === 'priority') return offers[state.kept] ? state.kept : offers.indexOf(true);
      return offers.map((_, k) => (state.pointer + k) % offers.length).find((j) => offers[j]) ?? -1;
    };
    o.define('irdy', () => any(inputs.map((i) => i.irdy())));
    o.define('data', () => inputs[granted()].data());
    inputs.forEach((i, j) => i.define('trdy', () => all([o.trdy(), granted() === j])));
    return () => ({
      pointer: o.irdy() ? (granted() + Number(o.trdy())) % inputs.length : state.pointer,
      kept: o.trdy() ? -1 : granted(),
    });
  },
  delay({ cycles }, [i], [o], state) {
    state.count = cycles;
    gate(i, o, () => state.count === 0);
    return () => ({ count: xfer(i) ? cycles : state.count - Number(i.irdy() && state.count > 0) });
  },
  shaper({ packets, cycles }, [i], [o], state) {
    state.bucket = cycles;
    gate(i, o, () => state.bucket >= cycles - packets);
    return () => ({ bucket: xfer(i) ? state.bucket - cycles + packets : Math.min(state.bucket + packets, cycles) });
  },
};

function gate(i, o, open) {
  o.define('irdy', () => all([i.irdy(), open()]));
  i.define('trdy', () => all([o.trdy(), open()]));
  o.define('data', () => i.data());
}

/**
 * The trace, or 'ring' if some wire depends on itself. With `stamped`, each packet has a field `stamp` that says where
 * and when it was made, as `node@cycle`. Initial packets have the cycles -1, -2 and so on.
 */
export function referenceTrace({ model, meanings }, cycles, stamped = false) {
  const [{ nodes, channels: drawn }] = model.modules;
  const RING = new Error('ring');
  let cycle = 0;
  let settled = new Map();
  const channels = drawn.map((channel) => ({
    ...channel,
    define(signal, equation) {
      this[signal] = () => {
        if (settled.get(equation) === RING) throw RING;
        if (!settled.has(equation)) settled.set(equation, RING).set(equation, equation(cycle));
        return settled.get(equation);
      };
    },
  }));
  const apply = (text, packets) => (text ? meanings.get(text)(packets) : packets[0]);
  const parts = nodes.map((node) => {
    const at = (end) =>
      channels.filter((c) => c[end].startsWith(`${node.name}.`)).sort((a, b) => a[end].localeCompare(b[end]));
    const state = {};
    const kind = { input: 'source', output: 'sink' }[node.kind] ?? node.kind;
    const forced = model.scenario?.forced?.filter((forcing) => forcing.node === node.name);
    const stamp = (packet, born) => (stamped ? { ...packet, stamp: `${node.name}@${born}` } : packet);
    return { node, state, next: KINDS[kind]({ ...node, forced, stamp }, at('to'), at('from'), state, apply) };
  });

  try {
    return Array.from({ length: cycles }, () => {
      for (const { state } of parts) state.begin?.(cycle);
      const line = {
        cycle,
        channels: Object.fromEntries(
          channels.map((c) => [
            c.name,
            { irdy: Number(c.irdy()), trdy: Number(c.trdy()), ...(c.irdy() && { data: c.data() }) },
          ]),
        ),
        queues: Object.fromEntries(
          parts.filter(({ node }) => node.kind === 'queue').map(({ node, state }) => [node.name, state.packets.length]),
        ),
      };
      parts.map(({ next }) => next?.()).forEach((changes, k) => Object.assign(parts[k].state, changes));
      cycle = cycle + 1;
      settled = new Map();
      return line;
    });
  } catch (error) {
    if (error === RING) return 'ring';
    throw error;
  }
}
