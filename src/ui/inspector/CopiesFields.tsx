// The ranges and the condition of the selected nodes.
import type { ReactElement } from 'react';
import type { Problem } from '../../compile/problems';
import { isSame } from '../../edit/arrays/algebra';
import { setNodeCondition, setNodeRange } from '../../edit/arrays/rangeEdits';
import { namesOf } from '../../edit/change';
import { withNode } from '../../edit/nodes';
import type { Model, ModelNode } from '../../model/model';
import { useNames } from '../fields/names';
import { ConditionField, RangeRows } from '../fields/RangeFields';
import type { Change } from '../state/document';
import { useProblemsOf } from './problems';

export function CopiesFields({ nodes }: { nodes: readonly ModelNode[] }): ReactElement {
  const [item] = nodes;
  const names = useNames(item);
  const problems = useProblemsOf(nodes);
  const problemAt = (property: string): Problem | undefined =>
    problems.find(({ place }) => place.property === property);
  const forEach =
    (change: (model: Model, module: string, name: string) => Model): Change =>
    (model, module) =>
      nodes.reduce((result, { name }) => change(result, module, name), model);
  if (!nodes.every((node) => isSame(node.for, item.for)))
    return <p className="muted">These nodes have different ranges.</p>;
  return (
    <>
      <RangeRows
        {...{ item, names }}
        problem={problemAt('for')}
        setRange={(position, range) => (model, module) => setNodeRange(model, module, namesOf(nodes), position, range)}
        setText={(text) =>
          forEach((model, module, name) => withNode(model, module, name, () => ({ for: text || undefined })))
        }
      />
      {nodes.every((node) => isSame(node.if, item.if)) && (
        <ConditionField
          {...{ item, names }}
          problem={problemAt('if')}
          set={(text) => forEach((model, module, name) => setNodeCondition(model, module, name, text))}
        />
      )}
    </>
  );
}
