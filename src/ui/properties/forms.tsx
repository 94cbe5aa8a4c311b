// What the first screen has of assertions on state and of probes. The rest loads when a module has one.
import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Property } from '../../elaborate/writtenPaths';
import { Section } from '../fields/fields';
import { currentModule, useDocument } from '../state/document';
import { execute } from '../widgets/command';
import { onDemand } from '../widgets/onDemand';

const PropertyRows = onDemand('The assertions and probes', async () => (await import('./PropertyRows')).PropertyRows);
const Marks = onDemand("The probes' marks", async () => (await import('./Marks')).Marks);

function AddButton({ label, blank, focus }: { label: string; blank: Property; focus: string }): ReactElement {
  const run = async (): Promise<void> => (await import('./adding')).addAndOpen(() => blank, focus);
  return (
    <button className="button" onClick={() => execute({ label, run })}>
      <Plus aria-hidden /> {label}
    </button>
  );
}

export function PropertiesForm(): ReactElement {
  const { assert, probes } = useDocument(currentModule);
  return (
    <Section title="Assertions and probes">
      {(assert ?? probes) && <PropertyRows />}
      <div className="actions">
        <AddButton label="Add an assertion" blank={{ name: 'assertion', always: 'true' }} focus="always" />
        <AddButton label="Add a probe" blank={{ name: 'probe', start: '', end: '' }} focus="start" />
      </div>
    </Section>
  );
}

export function ProbeMarks(): ReactElement | undefined {
  const hasProbes = useDocument((state) => currentModule(state).probes !== undefined);
  return hasProbes ? <Marks /> : undefined;
}
