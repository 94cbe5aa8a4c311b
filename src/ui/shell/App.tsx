import { lazy, Suspense, type ReactElement } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { StationsDialog } from '../analysis/StationsDialog';
import { Canvas } from '../canvas/Canvas';
import { CommandPalette, FindDialog, ShortcutSheet } from '../commands/dialogs';
import { RunUntil } from '../debug/RunUntil';
import { DiagramDialog, WavesDialog } from '../export/dialogs';
import { ExamplesDialog } from '../files/ExamplesDialog';
import { Inspector } from '../inspector/Inspector';
import { AddDialog } from '../palette/AddDialog';
import { Palette } from '../palette/Palette';
import { ShareDialog } from '../share/ShareDialog';
import { recall, remember } from '../state/preferences';
import { useScreen } from '../state/screen';
import { DocumentsDialog } from '../storage/DocumentsDialog';
import { SignalDialog } from '../waves/SignalDialog';
import { Picker } from '../widgets/Picker';
import { Dock } from './Dock';
import { Header } from './Header';
import { Notices } from './Notices';

const RtlPane = lazy(() => import('../export/RtlPane'));

const DIALOGS = {
  commands: CommandPalette,
  find: FindDialog,
  shortcuts: ShortcutSheet,
  examples: ExamplesDialog,
  generate: lazy(() => import('../network/GenerateDialog')),
  documents: DocumentsDialog,
  signals: SignalDialog,
  until: RunUntil,
  stations: StationsDialog,
  diagram: DiagramDialog,
  waves: WavesDialog,
  share: ShareDialog,
};

function OpenDialog(): ReactElement | null {
  const dialog = useScreen((screen) => screen.dialog);
  if (!dialog) return null;
  if (dialog.kind === 'add') return <AddDialog at={dialog.at} port={dialog.port} />;
  if (dialog.kind === 'pick') return <Picker {...dialog} />;
  const Dialog = DIALOGS[dialog.kind];
  return (
    <Suspense>
      <Dialog />
    </Suspense>
  );
}

function Drawing(): ReactElement {
  const rtl = useScreen((screen) => screen.rtl);
  return (
    <Group>
      <Panel id="sheet" minSize={160}>
        <Canvas />
      </Panel>
      {rtl && <Separator className="splitter upright" aria-label="Width of the RTL" />}
      {rtl && (
        <Panel id="rtl" minSize={300} defaultSize="50%">
          <Suspense>
            <RtlPane />
          </Suspense>
        </Panel>
      )}
    </Group>
  );
}

export function App(): ReactElement {
  return (
    <div className="app">
      <Header />
      <Palette />
      <main>
        <Group
          orientation="vertical"
          defaultLayout={recall('layout')}
          onLayoutChanged={(layout) => remember('layout', layout)}
        >
          <Panel id="drawing" minSize={120}>
            <Drawing />
          </Panel>
          <Separator className="splitter" aria-label="Height of the panels" />
          <Panel id="dock" minSize={34} defaultSize="36%">
            <Dock />
          </Panel>
        </Group>
      </main>
      <Inspector />
      <Notices />
      <OpenDialog />
    </div>
  );
}
