// A snapshot on its way to the page, which takes one in every frame of a run. Cloning thousands of small objects costs
// the page several times what parsing them does, and the names are the same in every cycle, so they go only once.
import type { Snapshot } from '../sim/snapshot';

const TABLES = ['channels', 'queues', 'received', 'oracles', 'machines', 'instances'] as const;

export type SnapshotNames = readonly (readonly string[])[];

export interface PackedSnapshot extends Pick<Snapshot, 'forcings' | 'violations' | 'ending' | 'insides'> {
  readonly names?: SnapshotNames;
  readonly values: string;
}

export function pack(snapshot: Snapshot, withNames: boolean): PackedSnapshot {
  return {
    names: withNames ? TABLES.map((table) => [...snapshot[table].keys()]) : undefined,
    values: JSON.stringify(TABLES.map((table) => [...snapshot[table].values()])),
    forcings: snapshot.forcings,
    violations: snapshot.violations,
    ending: snapshot.ending,
    insides: snapshot.insides,
  };
}

export function unpack(
  { values, forcings, violations, ending, insides }: PackedSnapshot,
  names: SnapshotNames,
): Snapshot {
  const [channels, queues, received, oracles, machines, instances] = (JSON.parse(values) as never[][]).map(
    (column, table) => {
      const byName = new Map<string, never>();
      column.forEach((value, k) => byName.set(names[table][k], value));
      return byName;
    },
  );
  return { channels, queues, received, oracles, machines, instances, forcings, violations, ending, insides };
}
