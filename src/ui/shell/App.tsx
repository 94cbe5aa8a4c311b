import type { ReactElement } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { Canvas } from '../canvas/Canvas';
import { Inspector } from '../inspector/Inspector';
import { Palette } from '../palette/Palette';
import { recall, remember } from '../state/preferences';
import { useScreen } from '../state/screen';
import { onDemand } from '../widgets/onDemand';
import { Dock } from './Dock';
import { Header } from './Header';
import { Notices } from './Notices';
import { OpenDialog } from './OpenDialog';

const RtlPane = onDemand('The RTL pane', async () => (await import('../export/RtlPane')).RtlPane);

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
          <RtlPane />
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
