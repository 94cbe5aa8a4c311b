// The machine that the panel is about, and what is known of it.
import { useEffect, useMemo } from 'react';
import type { Problem } from '../../compile/problems';
import type { MachineAt } from '../../edit/machines/machine';
import { unmarked } from '../../elaborate/twins';
import type { ModelNode } from '../../model/model';
import type { MachineValue } from '../../sim/snapshot';
import { useCopyName } from '../state/copies';
import { currentModule, useDocument } from '../state/document';
import { FIRST_CELL, isMachine, useRulesView } from '../state/rules';
import { useRun } from '../state/run';

/** The selected machine, else the one that was selected last, else the module's first. */
export function useMachineOnShow(): ModelNode | undefined {
  const { nodes } = useDocument(currentModule);
  const selected = useDocument(({ selection }) => selection.nodes);
  const last = useRulesView((view) => view.node);
  const machines = useMemo(() => nodes.filter(isMachine), [nodes]);
  const chosen = machines.filter(({ name }) => selected.has(name));
  const candidates = chosen.length > 0 ? chosen : machines;
  const node = candidates.find(({ name }) => name === last) ?? candidates.at(0);
  const name = node?.name;
  useEffect(() => {
    if (name !== useRulesView.getState().node) useRulesView.setState({ node: name, cursor: FIRST_CELL });
  }, [name]);
  return node;
}

export function useMachineAt({ name }: ModelNode): MachineAt {
  const module = useDocument(({ location }) => location.module);
  return useMemo(() => ({ module, node: name }), [module, name]);
}

/** Those of one property, in any copy and any instance. */
export function useMachineProblems(node: ModelNode, property: string): Problem[] {
  const problems = useRun((run) => run.problems);
  const { module, node: name } = useMachineAt(node);
  return useMemo(
    () =>
      problems.filter(
        ({ place }) =>
          place.module === module && (place.drawn ?? place.node) === unmarked(name) && place.property === property,
      ),
    [problems, module, name, property],
  );
}

/** Of the chosen copy, in the cycle on show. */
export function useMachineValue(node: ModelNode): MachineValue | undefined {
  const copy = useCopyName('node', node.name);
  return useRun((run) => run.snapshot?.machines.get(copy));
}
