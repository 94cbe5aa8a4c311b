// A plain count of transactions from a trace, which shares nothing with the engine's probes.
import { conformanceFile, loadModel } from './models';

export const bursts = () => loadModel(conformanceFile('v2/bursts.xmas.json'));

/** The probe of `bursts`, as functions. */
export const READ = { start: 'ar', end: 'r', endWhen: ({ last }) => last === 1, key: ({ id }) => id };

/** In the order of their starts. One that is still open has no `end`. */
export function transactionsIn(trace, { start, end, endWhen = () => true, key = () => 0 }) {
  const all = [];
  for (const { cycle, channels } of trace) {
    const [first, last] = [start, end].map((name) => channels[name].irdy && channels[name].trdy && channels[name].data);
    if (first) all.push({ start: cycle, startPacket: first });
    if (!last || !endWhen(last)) continue;
    const oldest = all.find((each) => each.end === undefined && key(each.startPacket) === key(last));
    if (oldest) Object.assign(oldest, { end: cycle, endPacket: last });
  }
  return all;
}

/** Those that are open between the cycle before and this one. */
export const openBefore = (all, cycle) =>
  all.filter(({ start, end = Infinity }) => start < cycle && cycle <= end).length;

/** The model with other values in its top module's first probe. */
export function withProbe(model, changes) {
  const [top, ...others] = model.modules;
  return { ...model, version: 2, modules: [{ ...top, probes: [{ ...top.probes?.[0], ...changes }] }, ...others] };
}
