import { useEffect, type ComponentProps, type ReactElement } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { Canvas } from '../canvas/Canvas';
import { stopComparing, useBaseline } from '../compare/baseline';
import { Inspector } from '../inspector/Inspector';
import { Palette } from '../palette/Palette';
import { recall, remember } from '../state/preferences';
import { useScreen } from '../state/screen';
import { ignoreSecondClicks } from '../widgets/doubleClicks';
import { onDemand } from '../widgets/onDemand';
import { Dock } from './Dock';
import { Header } from './Header';
import { Notices } from './Notices';
import { OpenDialog } from './OpenDialog';
import { usePointerOverPopup } from './popups';

const ContextMenu = onDemand('The menu', async () => (await import('../commands/menus')).ContextMenu);
const ChangesPane = onDemand('The comparison', async () => (await import('../compare/ChangesPane')).ChangesPane);
const RtlPane = onDemand('The RTL pane', async () => (await import('../export/RtlPane')).RtlPane);

/** Panels whose dividers leave the pointer to a menu or a dialog that lies over them. */
function Panels(props: ComponentProps<typeof Group>): ReactElement {
  return <Group {...props} disabled={usePointerOverPopup()} />;
}

function Drawing(): ReactElement {
  const rtl = useScreen((screen) => screen.rtl);
  const baseline = useBaseline((state) => state.baseline);
  return (
    <Panels>
      <Panel id="sheet" minSize={160}>
        <Canvas contextMenu={ContextMenu} />
      </Panel>
      {baseline && <Separator className="splitter upright" aria-label="Width of the changes" />}
      {baseline && (
        <Panel id="changes" minSize={200} defaultSize={280}>
          <ChangesPane baseline={baseline} onFailure={stopComparing} />
        </Panel>
      )}
      {rtl && <Separator className="splitter upright" aria-label="Width of the RTL" />}
      {rtl && (
        <Panel id="rtl" minSize={300} defaultSize="50%">
          <RtlPane />
        </Panel>
      )}
    </Panels>
  );
}

export function App(): ReactElement {
  useEffect(ignoreSecondClicks, []);
  return (
    <div className="app">
      <Header />
      <Palette />
      <main>
        <Panels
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
        </Panels>
      </main>
      <Inspector />
      <Notices />
      <OpenDialog />
    </div>
  );
}
