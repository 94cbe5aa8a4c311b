import { LoaderCircle } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { StationsDialog } from '../analysis/StationsDialog';
import { CommandPalette, FindDialog } from '../commands/dialogs';
import { RunUntil } from '../debug/RunUntil';
import { AddDialog } from '../palette/AddDialog';
import { showDialog, useScreen } from '../state/screen';
import { SignalDialog } from '../waves/SignalDialog';
import { onDemand } from '../widgets/onDemand';
import { Picker } from '../widgets/Picker';

/** These are typed into at once, so they are there from the start, and no key is lost. */
const AT_HAND = {
  commands: CommandPalette,
  find: FindDialog,
  signals: SignalDialog,
  until: RunUntil,
  stations: StationsDialog,
};

const ConnectDialog = onDemand('The patterns', async () => (await import('../editing/ConnectDialog')).ConnectDialog);

const ON_DEMAND = {
  repeat: onDemand('Repeating', async () => (await import('../editing/RepeatDialog')).RepeatDialog),
  examples: onDemand('The examples', async () => (await import('../files/ExamplesDialog')).ExamplesDialog),
  generate: onDemand('The generator', async () => (await import('../network/GenerateDialog')).GenerateDialog),
  regenerate: onDemand('The generator', async () => (await import('../network/GenerateDialog')).RegenerateDialog),
  documents: onDemand('The documents', async () => (await import('../files/DocumentsDialog')).DocumentsDialog),
  notes: onDemand('The notes', async () => (await import('../files/ImportNotesDialog')).ImportNotesDialog),
  declarations: onDemand(
    'The declarations',
    async () => (await import('../declarations/DeclarationsDialog')).DeclarationsDialog,
  ),
  diagram: onDemand('The export', async () => (await import('../export/dialogs')).DiagramDialog),
  waves: onDemand('The export', async () => (await import('../export/dialogs')).WavesDialog),
  shortcuts: onDemand('The shortcuts', async () => (await import('../commands/ShortcutSheet')).ShortcutSheet),
  share: onDemand('Sharing', async () => (await import('../export/ShareDialog')).ShareDialog),
};

const UpdateDialog = onDemand('The update', async () => (await import('../libraries/UpdateDialog')).UpdateDialog);

const close = (): void => showDialog(undefined);

function Loading(): ReactElement {
  useEffect(() => {
    const onKey = ({ key }: KeyboardEvent): void => {
      if (key === 'Escape') close();
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
  return (
    <div className="notices">
      <div className="notice busy">
        <LoaderCircle aria-hidden /> Loading…
      </div>
    </div>
  );
}

const isAtHand = (kind: string): kind is keyof typeof AT_HAND => kind in AT_HAND;

export function OpenDialog(): ReactElement | null {
  const dialog = useScreen((screen) => screen.dialog);
  if (!dialog) return null;
  if (dialog.kind === 'add') return <AddDialog at={dialog.at} port={dialog.port} />;
  if (dialog.kind === 'connect')
    return <ConnectDialog channel={dialog.channel} fallback={<Loading />} onFailure={close} />;
  if (dialog.kind === 'pick') return <Picker {...dialog} />;
  if (dialog.kind === 'update') return <UpdateDialog {...dialog} fallback={<Loading />} onFailure={close} />;
  if (isAtHand(dialog.kind)) {
    const Dialog = AT_HAND[dialog.kind];
    return <Dialog />;
  }
  const Dialog = ON_DEMAND[dialog.kind];
  return <Dialog key={dialog.kind} fallback={<Loading />} onFailure={close} />;
}
