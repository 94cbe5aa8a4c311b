// Keeping a sweep in its model, and reading such sweeps again.
import { basename } from 'node:path';
import type { Settings } from '../../compile/settings';
import { stemOf } from '../../file/limits';
import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { isStale, numberedName, pointsOf, storedSweep, withSweep } from '../../noc/sweep/stored';
import type { Sweep, SweepPoint } from '../../noc/sweep/sweep';
import { loadModel } from '../load';

/** `model` is the sweep's one design, before `set`. Each probe's curves are stored apart. */
export function withResults(model: Model, sweep: Sweep, points: readonly SweepPoint[], set: Settings = {}): Model {
  const [design] = sweep.designs;
  const name = [design.name, ...Object.entries(set).map((entry) => entry.join('='))].join(', ');
  const named = { ...sweep, designs: [{ ...design, name }] };
  return (sweep.probes ?? [undefined]).reduce((result, probe) => {
    const own = points.filter((point) => point.probe?.name === probe);
    return withSweep(result, storedSweep(named, own, model, set));
  }, model);
}

/** Only curves along the same thing share a plot: `wanted`, or else the load, or else that of the latest sweep. */
export function readStored(files: readonly string[], wanted?: string): { along?: string; points: SweepPoint[] } {
  const all = files.flatMap((file) => {
    const model = loadModel(file);
    const { sweeps = [] } = model;
    if (!sweeps.some(({ points }) => points.length > 0))
      throw new InputError(`${file} has no stored sweep. Store one with garland sweep --output.`);
    return sweeps.map((stored) => ({ file, stored, stale: isStale(stored, model) }));
  });
  const axes = all.map(({ stored }) => stored.along);
  const along = wanted ?? (axes.includes(undefined) ? undefined : axes.at(-1));
  if (!axes.includes(along)) {
    const known = [...new Set(axes)].map((axis) => axis ?? 'the load').join(', ');
    throw new InputError(`No stored sweep runs along "${along}". They run along ${known}.`);
  }
  const taken = new Set<string>();
  const points = all
    .filter(({ stored }) => stored.along === along)
    .flatMap(({ file, stored, stale }) => {
      const prefix = `${stored.probe ?? ''}:`;
      const own = taken.has(prefix + stored.name) ? `${stemOf(basename(file))}, ${stored.name}` : stored.name;
      const key = numberedName(prefix + own, taken);
      taken.add(key);
      const renamed = { ...stored, name: key.slice(prefix.length) };
      return pointsOf(renamed).map(({ point }): SweepPoint => (stale ? { ...point, stale } : point));
    });
  return { along, points: points.map((point, index) => ({ ...point, index })) };
}
