// The probes that the waves show by default.
import { defaultScope } from '../drawing/copies';
import { findModule, joinPath, type Model, type Module, type WaveRow } from '../model/model';
import { firstCopyNames } from './signals';

const MAX_PROBES = 4;
/** It looks into no more instances than this. */
const MAX_INSTANCES = 64;

/** The first copy of each probe, nearest to the top first, and further copies while there is room. */
export function firstProbeRows(model: Model, top: Module): WaveRow[] {
  if (!model.modules.some(({ probes }) => probes?.length)) return [];
  const places = [{ path: '', module: top }];
  const found: { probe: string; copy: number }[] = [];
  for (const { path, module } of places) {
    const scope = defaultScope(model, module);
    for (const probe of module.probes ?? []) {
      const names = firstCopyNames(probe, scope, MAX_PROBES);
      found.push(...names.map((name, copy) => ({ probe: joinPath(path, name), copy })));
    }
    for (const node of module.nodes) {
      const inner = node.kind === 'instance' && places.length < MAX_INSTANCES && findModule(model, node.module);
      if (!inner) continue;
      for (const name of firstCopyNames(node, scope, 2)) places.push({ path: joinPath(path, name), module: inner });
    }
  }
  const chosen = new Set(found.toSorted((a, b) => a.copy - b.copy).slice(0, MAX_PROBES));
  return found.filter((each) => chosen.has(each)).map(({ probe }) => ({ probe }));
}
