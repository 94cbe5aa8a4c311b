import { elasticise, hasRegisters } from '../../edit/elasticise';
import { checkFileSize } from '../../file/limits';
import { analyse } from '../analysis/analyses';
import { equivalence } from '../analysis/questions';
import { scopedLabel } from '../analysis/scope';
import { edit, useDocument } from '../state/document';
import { reportError } from '../state/notices';
import { canRun } from '../state/run';
import { showDialog } from '../state/screen';
import { selected } from '../state/selection';
import type { Command } from '../widgets/command';
import { reader } from '../workers/reader';

async function compareWithFile(file: File): Promise<void> {
  checkFileSize(file.name, file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { compareWith } = await import('../analysis/equivalence');
  compareWith(file.name, (await reader.call((remote) => remote.open(file.name, bytes))).model);
  await analyse(equivalence);
}

function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) compareWithFile(file).catch(reportError);
  };
  input.click();
}

export const ELASTIC = {
  pipeline: {
    label: 'Pipeline the wire…',
    enabled: () => selected().channels.size > 0,
    run: () => showDialog({ kind: 'stations' }),
  },
  elasticise: {
    label: 'Elasticise',
    enabled: () => hasRegisters(useDocument.getState().model),
    run: () => edit(elasticise),
  },
  compare: {
    label: 'Compare with a file…',
    look: () => ({ label: `${scopedLabel(equivalence, 'Compare with a file')}…` }),
    enabled: canRun,
    run: chooseFile,
  },
} satisfies Record<string, Command>;
