// What a sweep measures when nobody has named a probe.
import { InputError } from '../../model/errors';
import { designOf } from '../rig';
import { answersRequests } from '../terminals';
import { LoadTest } from './measure';
import { drawnProbes, isNamed } from './probes';
import type { NamedModel, Sweep } from './sweep';

/** Nothing if the packets can be timed from source to sink. Else the probes that all designs have, if there are any. */
export function defaultProbes({ designs, params = {} }: Sweep): string[] | undefined {
  const drawn = drawnProbes(designs[0].model);
  if (drawn.length === 0) return undefined;
  const set = Object.fromEntries(Object.entries(params).map(([name, [first]]) => [name, first]));
  const conserves = ({ model }: NamedModel): boolean => new LoadTest(model, set).conserves;
  // Each request gets one response, so the counts agree, but it is the round trip that matters.
  const answers = designs.some(({ model }) => answersRequests(model));
  const timesPackets = !answers && unlessRefused(() => designs.every(conserves));
  if (timesPackets) return undefined;
  const probes = unlessRefused(() => designs.map(({ model }) => designOf(model, set).network.probes));
  const shared = drawn.filter((name) => probes?.every((own) => own.some(({ path }) => isNamed(path, name))));
  return shared.length > 0 ? shared : undefined;
}

/** If the reason still matters, the sweep itself comes upon it and reports it. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
