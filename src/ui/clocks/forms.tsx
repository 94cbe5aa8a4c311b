// The inspector's part in the clocks of nodes and channels.
import type { ReactElement } from 'react';
import type { Problem } from '../../compile/problems';
import { insertSynchroniser } from '../../edit/clocks';
import { withNode } from '../../edit/nodes';
import type { ModelNode } from '../../model/model';
import { drawnHasTrait } from '../../primitives/drawn';
import { isPortNode } from '../../primitives/registry';
import { SelectField } from '../fields/fields';
import { edit, useDocument } from '../state/document';
import { useMarks } from '../state/marks';
import { goToPlace } from '../state/navigation';
import { clockAround } from './Islands';

/** A synchroniser takes its clocks from its neighbours, and an inner module's ports are plain wires. */
export function ClockField({ nodes }: { nodes: readonly ModelNode[] }): ReactElement | null {
  const model = useDocument((state) => state.model);
  const { module, instance } = useDocument((state) => state.location);
  const problems = useMarks((marks) => marks.nodes.get(nodes[0].name));
  const timed = nodes.filter(
    (node) => !drawnHasTrait(node, 'crossesClocks') && (module === model.top || !isPortNode(node)),
  );
  if (timed.length === 0 || (!model.clocks && timed.every(({ clock }) => clock === undefined))) return null;
  // No name has a dot, so these two stand for no clock of its own and for several.
  const inherited = '.';
  const mixed = '';
  const around = clockAround(model, instance);
  return (
    <SelectField
      label="Clock"
      value={timed.every(({ clock }) => clock === timed[0].clock) ? (timed[0].clock ?? inherited) : mixed}
      placeholder="mixed"
      problem={problems?.find(({ place }) => place.property === 'clock')}
      options={[
        [inherited, around ? `inherited (${around})` : 'none'],
        ...(model.clocks ?? []).map(({ name }) => name),
      ]}
      edit={(to) => (now) =>
        timed.reduce(
          (result, { name }) => withNode(result, module, name, () => ({ clock: to === inherited ? undefined : to })),
          now,
        )
      }
    />
  );
}

/** The remedy for a channel that crosses between clocks. */
export function InsertSynchroniser({ problem: { code, place } }: { problem: Problem }): ReactElement | null {
  const { channel } = place;
  if (code !== 'clock-crossing' || channel === undefined) return null;
  const insert = (): void => {
    goToPlace(place);
    edit((model) => insertSynchroniser(model, place.module, channel));
  };
  return (
    <button className="button remedy" onClick={insert}>
      Insert a synchroniser
    </button>
  );
}
