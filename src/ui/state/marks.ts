// The problems, by what they mark on the sheet.
import { create } from 'zustand';
import { isError, type Place, type Problem } from '../../compile/problems';
import { appendTo } from '../../model/maps';
import { namesOnSheet, type ItemKind } from './copies';
import { useDocument } from './document';
import type { Location } from './location';
import { useRun } from './run';
import { onCopiesRedrawn, useSheet } from './sheet';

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

/** The pins on the sheet that stand for a port. A copy in a grid has none for a port that no copy uses. */
function pinsAt({ node = '', port = '', drawnPort }: Place): string[] {
  if (useDocument.getState().model.version === 1) return [`${node}.${port}`];
  const readings = [port, port.replace(/:[^:]*$/, ''), drawnPort, port.replace(/\d+$/, '')];
  return namesOnSheet('node', node).flatMap((name) => {
    const pins = [...(useSheet.getState().sheet.nodes.get(name)?.figure.ports.keys() ?? [])];
    const pin = readings.find((reading) => reading !== undefined && pins.includes(reading));
    return pin === undefined ? [] : `${name}.${pin}`;
  });
}

function marksOf(problems: readonly Problem[], here: Location): Marks {
  const nodes = new Map<string, Problem[]>();
  const channels = new Map<string, Problem[]>();
  const ports = new Set<string>();
  for (const problem of problems) {
    const mark = (kind: ItemKind, name: string | undefined): void => {
      const map = kind === 'node' ? nodes : channels;
      for (const own of name ? namesOnSheet(kind, name) : []) {
        if (!map.get(own)?.includes(problem)) appendTo(map, own, problem);
      }
    };
    for (const place of [problem.place, ...(problem.ring ?? [])]) {
      const pins = problem.code === 'open-port' && place.module === here.module ? pinsAt(place) : [];
      if (place.module !== here.module) mark('node', holderOf(place, here));
      else if (pins.length > 0) for (const pin of pins) ports.add(pin);
      else if (place.node !== undefined) mark('node', place.node);
      else mark('channel', place.channel);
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
  onCopiesRedrawn(update);
  useRun.subscribe((now, before) => {
    if (now.problems !== before.problems) update();
  });
  useDocument.subscribe((now, before) => {
    if (now.location !== before.location) update();
  });
}
