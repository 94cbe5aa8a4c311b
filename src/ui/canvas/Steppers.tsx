// The controls that choose a copy: one for each index name on the sheet, and for each array on the way down to it.
import { Grid2x2, Layers } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { extentsOf, indicesOf, type PathStep } from '../../drawing/copies';
import { drawnName } from '../../drawing/looks';
import { namesakesOf } from '../../drawing/wireCopies';
import { isArray } from '../../elaborate/repeat';
import { isInstance } from '../../model/model';
import { chooseIndices, useCopies } from '../state/copies';
import { stepInstance } from '../state/navigation';
import { useSheet } from '../state/sheet';
import { onDemand } from '../widgets/onDemand';
import { toggleUnfolded } from './unfolding';

const Stepper = onDemand('The choice of a copy', async () => (await import('./Stepper')).Stepper);

/** With more arrays of instances than this, they are unfolded through the selection alone. */
const MAX_FOLD_BUTTONS = 4;

/** For the instance at that `depth` of the path on show. */
export function InstanceSteppers({ step, depth }: { step: PathStep; depth: number }): ReactElement[] {
  const { item, host, indices } = step;
  return extentsOf(item, host.scope, indices).map((extent) => (
    <Stepper
      key={extent.index}
      extent={extent}
      value={indices.get(extent.index) ?? extent.lo}
      label={`${extent.index} of ${item.name}`}
      onChange={(value) => stepInstance(depth, extent.index, value)}
    />
  ));
}

export function SheetSteppers(): ReactElement | null {
  const module = useSheet((state) => state.module);
  const scope = useSheet(({ sheet }) => sheet.scope);
  const shown = useSheet(({ sheet }) => sheet.shown);
  const chosen = useCopies((copies) => copies.chosen);
  const extents = useMemo(() => indicesOf({ module, scope }, chosen), [module, scope, chosen]);
  if (extents.length === 0) return null;
  // One that has unfolded along with another has no button of its own.
  const inGrids = new Set(shown.nodes.filter(({ look }) => look?.copy).map(drawnName));
  const arrays = module.nodes.filter(
    (node) =>
      isInstance(node) &&
      isArray(node) &&
      namesakesOf(module, node)[0] === node &&
      (node.unfolded || !inGrids.has(node.name)),
  );
  return (
    <div className="steppers" role="group" aria-label="Copies on show">
      <span className="muted">Showing</span>
      {extents.map((extent) => (
        <Stepper
          key={extent.index}
          extent={extent}
          value={chosen.get(extent.index) ?? extent.lo}
          label={`index ${extent.index}`}
          onChange={(value) => chooseIndices(new Map([[extent.index, value]]))}
        />
      ))}
      {arrays.length <= MAX_FOLD_BUTTONS &&
        arrays.map(({ name, unfolded }) => (
          <button key={name} className="fold" onClick={() => toggleUnfolded('node', name)}>
            {unfolded ? <Layers aria-hidden /> : <Grid2x2 aria-hidden />}
            {unfolded ? 'Fold' : 'Unfold'} {name}
          </button>
        ))}
    </div>
  );
}
