import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { edit, useDocument } from '../state/document';
import { addAndFocus } from '../state/focus';
import { reportError } from '../state/notices';
import { CommandButton } from '../widgets/CommandButton';
import { onDemand } from '../widgets/onDemand';
import { DECLARE } from './commands';

const ConstantRows = onDemand('The constants', async () => (await import('./ConstantRows')).ConstantRows);

async function addRow(button: HTMLElement): Promise<void> {
  const [{ withNewConstant }] = await Promise.all([import('./ConstantRows'), ConstantRows.preload()]);
  addAndFocus(button, () => edit(withNewConstant));
}

export function ConstantsForm(): ReactElement {
  const constants = useDocument((state) => state.model.constants);
  return (
    <>
      {constants && <ConstantRows />}
      <button className="button" onClick={({ currentTarget }) => addRow(currentTarget).catch(reportError)}>
        <Plus aria-hidden /> Add a constant
      </button>
      <CommandButton command={DECLARE.open} showLabel />
    </>
  );
}
