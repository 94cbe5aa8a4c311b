// The problems, by what they mark in the module on show.
import { create } from 'zustand';
import { isError, type Place, type Problem } from '../../compile/problems';
import { useDocument } from './document';
import type { Location } from './location';
import { useRun } from './run';

interface Marks {
  readonly nodes: ReadonlyMap<string, readonly Problem[]>;
  readonly channels: ReadonlyMap<string, readonly Problem[]>;
  /** As `node.port`. */
  readonly ports: ReadonlySet<string>;
}

/** The instance in this module that holds a place further down. */
function holderOf({ instance }: Place, here: Location): string | undefined {
  if (instance === undefined || here.instance === undefined) return undefined;
  const prefix = here.instance === '' ? '' : `${here.instance}.`;
  return instance.startsWith(prefix) ? instance.slice(prefix.length).split('.')[0] : undefined;
}

function marksOf(problems: readonly Problem[], here: Location): Marks {
  const nodes = new Map<string, Problem[]>();
  const channels = new Map<string, Problem[]>();
  const ports = new Set<string>();
  for (const problem of problems) {
    const mark = (map: Map<string, Problem[]>, name: string | undefined): void => {
      if (name && !map.get(name)?.includes(problem)) map.set(name, [...(map.get(name) ?? []), problem]);
    };
    for (const place of [problem.place, ...(problem.ring ?? [])]) {
      if (place.module !== here.module) mark(nodes, holderOf(place, here));
      else if (problem.code === 'open-port') ports.add(`${place.node}.${place.port}`);
      else if (place.node !== undefined) mark(nodes, place.node);
      else mark(channels, place.channel);
    }
  }
  return { nodes, channels, ports };
}

export function severityOf(problems: readonly Problem[] | undefined): Problem['severity'] | undefined {
  return problems && (problems.some(isError) ? 'error' : 'warning');
}

export const useMarks = create<Marks>(() => marksOf([], { module: '' }));

const update = (): void => useMarks.setState(marksOf(useRun.getState().problems, useDocument.getState().location));

export function startMarks(): void {
  useRun.subscribe((now, before) => {
    if (now.problems !== before.problems) update();
  });
  useDocument.subscribe((now, before) => {
    if (now.location !== before.location) update();
  });
}
