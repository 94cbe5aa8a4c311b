import { useState, type ReactElement } from 'react';
import { isArray, isConditional } from '../../elaborate/repeat';
import type { ModelNode } from '../../model/model';
import { ARRAYS } from '../editing/arrays';
import { Section } from '../fields/fields';
import { CommandButton } from '../widgets/CommandButton';
import { onDemand } from '../widgets/onDemand';

const CopiesFields = onDemand('The ranges', async () => (await import('./CopiesFields')).CopiesFields);

export function CopiesForm({ nodes }: { nodes: readonly ModelNode[] }): ReactElement {
  // Once there, the fields stay, even while the condition is empty.
  const [isOpen, setOpen] = useState(nodes.some(isConditional));
  const showsFields = isOpen || nodes.some((node) => isArray(node) || isConditional(node));
  return (
    <Section title="Copies">
      {showsFields && <CopiesFields nodes={nodes} />}
      <div className="actions">
        <CommandButton command={ARRAYS.repeat} showLabel />
        {nodes.some(isArray) && <CommandButton command={ARRAYS.unrepeat} showLabel />}
        {!showsFields && (
          <button className="button" onClick={() => setOpen(true)}>
            Add a condition
          </button>
        )}
      </div>
    </Section>
  );
}
