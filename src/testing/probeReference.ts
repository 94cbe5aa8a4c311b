// The rules of probes as docs/model.md states them, on plain lists. It shares no code with the product.
import { dice } from './dice';
import { transfersOf } from './models';

const always = () => true;

/** `meaning` has functions for `startWhen`, `endWhen`, `key` and `check`, and numbers for `max` and `within`. */
export function referenceProbe(design, { start, end }, meaning, cycles) {
  const { startWhen = always, endWhen = always, key = () => 0, check = always } = meaning;
  const { max = 65536, within = Infinity } = meaning;
  const [starts, ends] = transfersOf(design, [start, end], cycles);
  const packetAt = (log, cycle) => log.packets[log.cycles.indexOf(cycle)];
  const open = [];
  const closed = [];
  const failures = [];
  const openBefore = [];
  for (let cycle = 0; cycle < cycles; cycle++) {
    openBefore.push(open.map((own) => own.cycle));
    const causes = [];
    if (open.some((own) => own.cycle + within + 1 === cycle)) causes.push('within');
    const first = packetAt(starts, cycle);
    const last = packetAt(ends, cycle);
    const before = open.length;
    if (first && startWhen(first)) open.push({ cycle, packet: first });
    if (last && endWhen(last)) {
      const at = open.findIndex(({ packet }) => key(packet) === key(last));
      if (at < 0) causes.push('unopened');
      else {
        const [oldest] = open.splice(at, 1);
        closed.push([oldest.cycle, cycle]);
        if (!check(oldest.packet, last)) causes.push('check');
      }
    }
    if (open.length > max && open.length > before) causes.push('max');
    if (causes.length > 0) failures.push({ cycle, causes: causes.sort() });
  }
  return { closed, failures, openBefore };
}

const CONDITIONS = {
  'v >= 0': ({ v }) => v >= 0,
  "c != 'red'": ({ c }) => c !== 'red',
  '!has(extra) || extra > 1': ({ extra }) => extra === undefined || extra > 1,
};
const KEYS = {
  v: ({ v }) => v,
  c: ({ c }) => c,
  'v % 2': ({ v }) => ((v % 2) + 2) % 2,
  'v * 1000000007 * 1000003': ({ v }) => v,
  "v > 3 ? c : 'other'": ({ v, c }) => (v > 3 ? c : 'other'),
};
const CHECKS = {
  'start.v == end.v': (a, b) => a.v === b.v,
  'start.c == end.c || start.v < end.v': (a, b) => a.c === b.c || a.v < b.v,
  'has(start.extra) == has(end.extra)': (a, b) => 'extra' in a === 'extra' in b,
};

/** A probe between two channels of a random net, with its meaning for `referenceProbe`. */
export function randomProbe(seed, { nodes, channels }) {
  const d = dice(seed);
  // Mostly across a queue, where transactions do close.
  const queues = nodes.filter(({ kind }) => kind === 'queue');
  const around = queues.length > 0 && d.chance(0.7) && d.pick(queues).name;
  const start = channels.find(({ to }) => to === `${around}.i`) ?? d.pick(channels);
  const end = channels.find(({ from }) => from === `${around}.o`) ?? d.pick(channels);
  const probe = { name: 'p', start: start.name, end: end.name };
  const meaning = {};
  const add = (property, table, text = d.pick(Object.keys(table))) => {
    probe[property] = text;
    meaning[property] = table[text];
  };
  if (d.chance(0.4)) add('startWhen', CONDITIONS);
  if (probe.startWhen && d.chance(0.7)) add('endWhen', CONDITIONS, probe.startWhen);
  else if (d.chance(0.2)) add('endWhen', CONDITIONS);
  if (d.chance(0.6)) add('key', KEYS);
  if (d.chance(0.5)) add('check', CHECKS);
  const limits = { ...(d.chance(0.5) && { max: d.int(0, 5) }), ...(d.chance(0.5) && { within: d.int(0, 8) }) };
  return { probe: { ...probe, ...limits }, meaning: { ...meaning, ...limits } };
}

/** The model with more keys in its first module. */
export function withChecks(model, checks) {
  const [top, ...others] = model.modules;
  return { ...model, version: 2, modules: [{ ...top, ...checks }, ...others] };
}
