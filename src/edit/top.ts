// Changing the top module. Wave rows and forcings name things by their path from the top, so they must move along.
import { findModule, isInstance, joinPath, type Model, type WaveRow } from '../model/model';
import { defaultScope } from './arrays/algebra';
import { firstCopiesOf } from './arrays/meetings';
import { moduleNamed, nonEmpty, patch } from './change';
import { pathOfRow, prunePaths, withScenario } from './paths';
import { writePath } from './pathSteps';

/** The path of the instance of `inner` that is nearest to the top of `outer`. Of an array, that is the first copy. */
function instancePath(model: Model, outer: string, inner: string): string | undefined {
  const paths = new Map<unknown, string>([[outer, '']]);
  for (const [name, path] of paths) {
    for (const node of findModule(model, name)?.nodes ?? []) {
      if (!isInstance(node) || paths.has(node.module)) continue;
      const [copy] = firstCopiesOf(node, defaultScope(model, moduleNamed(model, String(name))), 1);
      if (copy) paths.set(node.module, joinPath(path, writePath([{ kind: 'node', name: node.name, indices: copy }])));
    }
  }
  return paths.get(inner);
}

/** What a path becomes under another top, if it leads to the same thing there. */
function rerooting(model: Model, top: string): (path: string) => string | undefined {
  const around = instancePath(model, top, model.top);
  if (around !== undefined) return (path) => joinPath(around, path);
  const within = instancePath(model, model.top, top);
  return (path) => (within !== undefined && path.startsWith(`${within}.`) ? path.slice(within.length + 1) : undefined);
}

const isSignal = (row: WaveRow): boolean => pathOfRow(row) !== undefined;
/** The same for rows that show the same thing. */
const keyOf = (row: WaveRow): string => JSON.stringify([pathOfRow(row), row.clock, row.group]);

/** `earlier` is the document when it last had this top. Its rows and forcings come back. */
export function setTop(model: Model, top: string, earlier?: Model): Model {
  if (moduleNamed(model, top).name === model.top) return model;
  const reroot = rerooting(model, top);

  const movedRows = (model.waves ?? []).flatMap((row) => {
    const shown = pathOfRow(row);
    if (!shown) return row;
    const path = reroot(shown.path);
    return path === undefined ? [] : { ...row, [shown.key]: path };
  });
  const clocks = new Set(model.clocks?.map(({ name }) => name));
  const oldRows = (earlier?.waves ?? []).filter(({ clock }) => clock === undefined || clocks.has(clock));
  const shown = new Set(oldRows.map(keyOf));
  const waves = [...oldRows, ...movedRows.filter((row) => !shown.has(keyOf(row)))];

  // The user may have changed the forcings that the old top could see, so only the others come back from `earlier`.
  const rerootBack = rerooting({ ...model, top }, model.top);
  const oldForcings = (earlier?.scenario?.forced ?? []).filter(({ node }) => rerootBack(node) === undefined);
  const movedForcings = (model.scenario?.forced ?? []).flatMap((forcing) => {
    const node = reroot(forcing.node);
    return node === undefined ? [] : { ...forcing, node };
  });
  const forced = [...oldForcings, ...movedForcings].sort((a, b) => a.cycle - b.cycle);

  const moved = prunePaths(withScenario(patch(model, { top, waves }), { forced: nonEmpty(forced) }));
  // Without a signal left, the editor picks rows again.
  return moved.waves?.some(isSignal) ? moved : patch(moved, { waves: undefined });
}
