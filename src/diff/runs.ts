// The changes to what a model says about its runs: its scenario, expectations, wave rows, markers and sweeps.
import type { Expectation, Forcing, Marker, Model, WaveRow } from '../model/model';
import type { StoredSweep } from '../model/sweeps';
import type { Change } from './changes';
import { mapValues } from './formulas';
import { changesOf, type Sort } from './items';
import { entriesOf, pairUp, type Rule } from './pairing';
import { canonical, DEFAULTS, withoutDefaults, type Fields } from './plain';
import { renameKeys, type Translator } from './translator';

/** What the paths in each property of an expectation lead to. */
const PATHS: Readonly<Record<string, 'nodes' | 'channels'>> = {
  received: 'nodes',
  occupancy: 'nodes',
  words: 'nodes',
  latency: 'nodes',
  transfers: 'channels',
  stalls: 'channels',
  states: 'channels',
  packets: 'channels',
  violates: 'channels',
  waits: 'channels',
  types: 'channels',
  mistyped: 'channels',
  throughput: 'channels',
  assertions: 'channels',
  probes: 'channels',
};

interface Listed<T> extends Omit<Sort<T>, 'defaults'> {
  translate?(item: T): T;
  /** What tells that two items which differ are the same one. */
  readonly keys: readonly Rule<T>['key'][];
}

export function runChanges(before: Model, after: Model, translator: Translator): Change[] {
  const seedOf = ({ scenario }: Model): { seed?: number }[] => [{ seed: scenario?.seed }];
  return [
    ...listChanges(seedOf(before), seedOf(after), {
      common: { subject: 'scenario' },
      aspect: 'behaviour',
      order: 'naming',
      keys: [() => ''],
    }),
    ...listChanges<Forcing>(before.scenario?.forced, after.scenario?.forced, {
      common: { subject: 'forced choice' },
      aspect: 'behaviour',
      order: 'naming',
      label: ({ node, cycle }) => `${node} in cycle ${cycle}`,
      translate: (forcing) => ({ ...forcing, node: translator.path(forcing.node, 'nodes') }),
      keys: [({ node, cycle }) => `${cycle} ${node}`],
    }),
    ...listChanges<Expectation>(before.expect, after.expect, {
      common: { subject: 'expectation' },
      aspect: 'checks',
      aspects: { about: 'drawing' },
      order: 'drawing',
      label: ({ about }, index) => (about ? JSON.stringify(about) : String(index + 1)),
      translate: (expectation) => translateExpectation(expectation, before, translator),
      keys: [
        ({ about }) => about,
        (item) => canonical({ ...item, about: '' }),
        (item) => `${Object.keys(item).sort()}`,
      ],
    }),
    ...listChanges<WaveRow>(before.waves, after.waves, {
      common: { subject: 'wave row' },
      aspect: 'drawing',
      order: 'drawing',
      label: rowName,
      translate: (row) => ({
        ...translator.item(row),
        ...(row.channel && { channel: translator.path(row.channel, 'channels') }),
        ...(row.probe && { probe: translator.path(row.probe, 'channels') }),
        ...(row.machine && { machine: translator.path(row.machine, 'nodes') }),
        ...(row.queue && { queue: translator.path(row.queue, 'nodes') }),
      }),
      keys: [rowName],
    }),
    ...listChanges<Marker>(before.markers, after.markers, {
      common: { subject: 'marker' },
      aspect: 'drawing',
      order: 'drawing',
      label: ({ label }) => JSON.stringify(label),
      keys: [({ label }) => label, ({ cycle }) => String(cycle)],
    }),
    ...listChanges(before.sweeps?.map(sweepOutline), after.sweeps?.map(sweepOutline), {
      common: { subject: 'sweep' },
      aspect: 'drawing',
      order: 'drawing',
      label: ({ name }) => JSON.stringify(name),
      keys: [({ name }) => name],
    }),
  ];
}

/** A sweep's figures would bury all else, so a checksum stands for them. */
function sweepOutline({ points, ...settings }: StoredSweep): Omit<StoredSweep, 'points'> & { points: string } {
  let checksum = 0;
  for (const letter of canonical(points)) checksum = (Math.imul(checksum, 31) + letter.charCodeAt(0)) >>> 0;
  return { ...settings, points: `${points.length}, with the checksum ${checksum.toString(16)}` };
}

function rowName({ channel, queue, machine, probe, clock, group }: WaveRow): string {
  return channel ?? queue ?? machine ?? probe ?? clock ?? group ?? '';
}

function listChanges<T extends object>(before: readonly T[] = [], after: readonly T[] = [], sort: Listed<T>): Change[] {
  const defaults = DEFAULTS[sort.common.subject];
  const plain = (item: T): T => withoutDefaults(item, defaults);
  const news = entriesOf(after, plain);
  const present = new Set(news.map((entry) => canonical(entry.plain)));
  // An item may have kept a path that a rename has outdated. It has not changed for that.
  const olds = entriesOf(before, (item) => {
    const translated = plain(sort.translate?.(item) ?? item);
    return present.has(canonical(translated)) || !present.has(canonical(plain(item))) ? translated : plain(item);
  });
  const rules = [canonical, ...sort.keys].map((key) => ({ key }));
  return changesOf(pairUp<T>(olds, news, rules), { ...sort, defaults: () => defaults });
}

function translateExpectation(expectation: Expectation, model: Model, translator: Translator): Expectation {
  return mapValues(expectation as Fields, (value, key) => {
    if (value === undefined) return value;
    if (key === 'set') return renameKeys(value as object, (name) => translator.words(model.top).get(name) ?? name);
    if (!Object.hasOwn(PATHS, key)) return value;
    const translate = (path: string): string => translator.path(path, PATHS[key]);
    if (Array.isArray(value)) return value.map(translate);
    const byPath = renameKeys(value as object, translate);
    return key === 'latency' ? mapValues(byPath, (bySink) => renameKeys(bySink as object, translate)) : byPath;
  });
}
