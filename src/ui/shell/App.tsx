import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import { create } from 'zustand';
import { Canvas } from '../canvas/Canvas';
import { stopComparing, useBaseline } from '../compare/baseline';
import { Inspector } from '../inspector/Inspector';
import { Palette } from '../palette/Palette';
import { isFolded, PANELS, usePanels } from '../state/panels';
import { recall, remember } from '../state/preferences';
import { useScreen } from '../state/screen';
import { CommandButton } from '../widgets/CommandButton';
import { ignoreSecondClicks } from '../widgets/doubleClicks';
import { onDemand } from '../widgets/onDemand';
import { ROOM } from '../commands/room';
import { Dock } from './Dock';
import { Header } from './Header';
import { Notices } from './Notices';
import { OpenDialog } from './OpenDialog';
import { Splitter } from './Splitter';

const ContextMenu = onDemand('The menu', async () => (await import('../commands/menus')).ContextMenu);
const ChangesPane = onDemand('The comparison', async () => (await import('../compare/ChangesPane')).ChangesPane);
const RtlPane = onDemand('The RTL pane', async () => (await import('../export/RtlPane')).RtlPane);
const SequencePane = onDemand(
  'The sequence chart',
  async () => (await import('../sequence/SequencePane')).SequencePane,
);

interface SidePanelProps {
  readonly id: string;
  readonly label: string;
  readonly children: ReactNode;
}

/** The widths that the user has given the panels beside the sheet. The style sheet has those to begin with. */
const useWidths = create<Record<string, string | undefined>>(() => ({}));

function SidePanel({ id, label, children }: SidePanelProps): ReactElement {
  const width = useWidths((widths) => widths[id]);
  return (
    <>
      <Splitter upright label={label} onResize={(share) => useWidths.setState({ [id]: `${share}%` })} />
      <div id={id} style={{ flexBasis: width }}>
        {children}
      </div>
    </>
  );
}

function Drawing(): ReactElement {
  const rtl = useScreen((screen) => screen.rtl);
  const sequence = useScreen((screen) => screen.sequence);
  const baseline = useBaseline((state) => state.baseline);
  return (
    <div id="drawing">
      <div id="sheet">
        <Canvas contextMenu={ContextMenu} />
      </div>
      {baseline && (
        <SidePanel id="changes" label="Width of the changes">
          <ChangesPane baseline={baseline} onFailure={stopComparing} />
        </SidePanel>
      )}
      {sequence && (
        <SidePanel id="sequence" label="Width of the sequence chart">
          <SequencePane />
        </SidePanel>
      )}
      {rtl && (
        <SidePanel id="rtl" label="Width of the RTL">
          <RtlPane />
        </SidePanel>
      )}
    </div>
  );
}

function BottomPanel({ children }: { readonly children: ReactNode }): ReactElement {
  const [share, setShare] = useState(() => recall<{ dock?: number }>('layout')?.dock);
  const resize = (dock: number): void => {
    setShare(dock);
    remember('layout', { drawing: 100 - dock, dock });
  };
  return (
    <>
      <Splitter label="Height of the panels" onResize={resize} />
      <div id="dock" style={{ flexBasis: share && `${share}%` }}>
        {children}
      </div>
    </>
  );
}

/** The style sheet folds the panels, so that they keep their drafts and their places. */
function Frame({ children }: { readonly children: ReactNode }): ReactElement {
  const panels = usePanels();
  const folded = PANELS.filter((panel) => isFolded(panel, panels));
  return (
    <div className="app" data-folded={folded.join(' ')} data-presenting={panels.presenting && true}>
      {children}
    </div>
  );
}

export function App(): ReactElement {
  useEffect(ignoreSecondClicks, []);
  return (
    <Frame>
      <Header />
      <Palette />
      <CommandButton command={ROOM.palette} className="handle left" />
      <main className="panels">
        <Drawing />
        <BottomPanel>
          <Dock />
        </BottomPanel>
      </main>
      <CommandButton command={ROOM.inspector} className="handle right" />
      <Inspector />
      <Notices />
      <OpenDialog />
    </Frame>
  );
}
