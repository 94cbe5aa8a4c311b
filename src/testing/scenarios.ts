import { CHECK_CODE } from '../worker/checkCode';
import { Engine } from '../worker/engine';
import { Questions } from '../worker/questions';

/** Forcings of a flat model's sources and sinks, at most one for a node and a cycle. */
export function randomForcings(d, model, count, cycles) {
  const ends = model.modules[0].nodes.filter(({ kind }) => ['source', 'sink', 'input', 'output'].includes(kind));
  const forced = d.list(count, count, () => {
    const { name, emit } = d.pick(ends);
    const where = { cycle: d.int(0, cycles), node: name };
    if (!emit || d.chance(0.5)) return { ...where, oracle: d.chance(0.5) };
    const wide = { a: d.int(0, 2 ** 32 - 1), b: d.int(-(2 ** 31), 0) };
    const packet = Array.isArray(emit)
      ? emit.find((own, k) => k === emit.length - 1 || d.chance(0.4))
      : { v: d.int(-4, 2), c: d.pick(['red', 'blue']), ...(emit.includes('a <') && wide) };
    return { ...where, packet, ...(d.chance(0.3) && { oracle: true }) };
  });
  return [...new Map(forced.map((forcing) => [`${forcing.cycle} ${forcing.node}`, forcing])).values()];
}

export function engineOf(model) {
  const engine = new Engine(Questions, CHECK_CODE);
  const errors = engine.load(model).problems.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(errors[0].message);
  return engine;
}

export function goTo(engine, cycle) {
  while (engine.seek(cycle) !== cycle);
  return engine;
}

/** Asks a long question until it is answered. */
export function answer(ask) {
  for (;;) {
    const { complete, ...result } = ask();
    if (complete) return result;
  }
}

/** A flat or nested model with assertions on channels of its top module, by name. */
export function asserting(model, assertions) {
  const [top, ...others] = model.modules;
  const channels = top.channels.map((channel) =>
    assertions[channel.name] ? { ...channel, assert: assertions[channel.name] } : channel,
  );
  return { ...model, modules: [{ ...top, channels }, ...others] };
}

export const transfers = ({ irdy, trdy }) => irdy === 1 && trdy === 1;
export const stalls = ({ irdy, trdy }) => irdy === 1 && trdy === 0;
