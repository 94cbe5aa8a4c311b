// Expectations, forcings, wave rows, assertions on state and probes name things by path, so they must follow edits
// that rename or move them.
import { findModule, type Expectation, type Model, type Scenario, type WaveRow } from '../model/model';
import { nonEmpty, patch, revise } from './change';
import { pathExists, readPath, writePath, type PathKind, type PathStep } from './pathSteps';
import { followProperty, mapProperties } from './properties/following';

export { pathExists, type PathKind };

/** Gets the steps of a path from where it enters the edited module, and gives what they become. */
type Rename = (steps: readonly PathStep[]) => readonly PathStep[];

/** The parts of an expectation whose keys are paths, and what those paths lead to. */
const PATH_KINDS = {
  received: 'node',
  occupancy: 'node',
  transfers: 'channel',
  stalls: 'channel',
  states: 'channel',
  packets: 'channel',
  waits: 'channel',
  types: 'channel',
  throughput: 'channel',
  words: 'node',
  assertions: 'property',
  probes: 'property',
} as const;

const ROW_PATHS = [
  { key: 'channel', kind: 'channel' },
  { key: 'queue', kind: 'node' },
  { key: 'machine', kind: 'node' },
  { key: 'probe', kind: 'property' },
] as const;

/** None for a clock or the head of a group. */
export function pathOfRow(row: WaveRow): { key: keyof WaveRow; kind: PathKind; path: string } | undefined {
  for (const { key, kind } of ROW_PATHS) {
    const path = row[key];
    if (path) return { key, kind, path };
  }
  return undefined;
}

/** Rewrites the paths stored in `after` that run through `module`, as it was in `before`. */
export function followPaths(before: Model, after: Model, module: string, rename: Rename): Model {
  return followWholePaths(before, after, (steps) => {
    const entry = steps.findIndex((step) => step.module?.name === module);
    return entry < 0 ? steps : [...steps.slice(0, entry), ...rename(steps.slice(entry))];
  });
}

/** Rewrites all paths stored in `after`. Their steps are those through `before`, from wherever each path begins. */
export function followWholePaths(before: Model, after: Model, rename: Rename): Model {
  const modules = revise(after.modules, (module) => {
    const old = (module.assert ?? module.probes) && findModule(before, module.name);
    return old ? mapProperties(module, (property) => followProperty(before, old, property, rename)) : module;
  });
  const follow: Follow = (path, kind) => writePath(rename(readPath(before, path, kind)));
  return mapPaths(before, patch(after, { modules }), follow);
}

type Follow = (path: string, kind: PathKind) => string;

/** `before` tells whether an expected violation is of a channel, or of an assertion on state or a probe. */
function mapPaths(before: Model, after: Model, follow: Follow): Model {
  const { scenario } = after;
  return patch(after, {
    scenario: scenario?.forced
      ? patch(scenario, {
          forced: revise(scenario.forced, (forcing) => patch(forcing, { node: follow(forcing.node, 'node') })),
        })
      : scenario,
    expect: after.expect && revise(after.expect, (expectation) => followInExpectation(before, expectation, follow)),
    waves:
      after.waves &&
      revise(after.waves, (row) => {
        const shown = pathOfRow(row);
        return shown ? patch(row, { [shown.key]: follow(shown.path, shown.kind) }) : row;
      }),
  });
}

function followInExpectation(before: Model, old: Expectation, follow: Follow): Expectation {
  const node = (path: string): string => follow(path, 'node');
  const channel = (path: string): string => follow(path, 'channel');
  const followNodeKeys = <T>(record: Readonly<Record<string, T>>, inner: (value: T) => T): Record<string, T> => {
    const entries = Object.entries(record).map(([path, value]) => [node(path), inner(value)] as const);
    return entries.every(([path, value]) => record[path] === value) ? record : Object.fromEntries(entries);
  };
  let result = patch(old, {
    violates: old.violates?.map((path) =>
      !pathExists(before, path, 'channel') && pathExists(before, path, 'property')
        ? follow(path, 'property')
        : channel(path),
    ),
    mistyped: old.mistyped && revise(old.mistyped, channel),
    invariants: old.invariants && revise(old.invariants, (text) => followTerms(text, node)),
    latency: old.latency && followNodeKeys(old.latency, (sinks) => followNodeKeys(sinks, (bound) => bound)),
  });
  for (const [key, kind] of Object.entries(PATH_KINDS)) {
    const entries = Object.entries(old[key as keyof typeof PATH_KINDS] ?? {});
    if (entries.every(([path]) => follow(path, kind) === path)) continue;
    result = { ...result, [key]: Object.fromEntries(entries.map(([path, value]) => [follow(path, kind), value])) };
  }
  return result;
}

/** The paths that expectations name. */
export function pathsIn(model: Model, expect: readonly Expectation[]): { path: string; kind: PathKind }[] {
  const paths: { path: string; kind: PathKind }[] = [];
  mapPaths(model, { ...model, expect, waves: undefined, scenario: undefined }, (path, kind) => {
    paths.push({ path, kind });
    return path;
  });
  return paths;
}

/** A term of an invariant is a node's path, perhaps with a factor before it, and a port or a class after it. */
function followTerms(equation: string, follow: (path: string) => string): string {
  const term = /(^|\s[+=]\s)(\d+·)?(.+?)((?:\.done\d+)?(?:\[(?!-?\d+\]).*?\])?)(?=\s[+=]\s|$)/g;
  return equation.replace(term, (_, sign, factor = '', path, rest) => `${sign}${factor}${follow(path)}${rest}`);
}

/** Changes the scenario. One that says nothing is not kept. */
export function withScenario(model: Model, changes: Scenario): Model {
  return patch(model, { scenario: nonEmpty(patch(model.scenario ?? {}, changes)) });
}

function rowExists(model: Model, row: WaveRow): boolean {
  const shown = pathOfRow(row);
  return !shown || pathExists(model, shown.path, shown.kind);
}

/** Drops the wave rows and the forcings of things that are gone. Expectations stay, and fail until someone looks at them. */
export function prunePaths(model: Model): Model {
  const waves = model.waves?.filter((row) => rowExists(model, row));
  const pruned = patch(model, { waves });
  const forced = model.scenario?.forced;
  if (!forced) return pruned;
  const present = new Set(
    [...new Set(forced.map(({ node }) => node))].filter((node) => pathExists(model, node, 'node')),
  );
  return withScenario(pruned, { forced: nonEmpty(forced.filter(({ node }) => present.has(node))) });
}

/** Gives what a paste brought back the wave rows and the forcings that it had in `uncut`, the model before the cut. */
export function revivePaths(before: Model, after: Model, uncut: Model): Model {
  const waves = after.waves && [...after.waves];
  uncut.waves?.forEach((row, place) => {
    if (!rowExists(before, row) && rowExists(after, row)) waves?.splice(place, 0, row);
  });
  const forced = (uncut.scenario?.forced ?? []).filter(
    ({ node }) => !pathExists(before, node, 'node') && pathExists(after, node, 'node'),
  );
  const revived = waves?.length === after.waves?.length ? after : patch(after, { waves });
  if (forced.length === 0) return revived;
  const all = [...(after.scenario?.forced ?? []), ...forced];
  return withScenario(revived, { forced: all.sort((a, b) => a.cycle - b.cycle) });
}
