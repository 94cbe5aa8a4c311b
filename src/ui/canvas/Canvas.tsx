// The drawing surface: React Flow, with what is painted under it and what floats over it.
import { Background, ReactFlow } from '@xyflow/react';
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  type CSSProperties,
  type DragEvent,
  type MouseEvent,
  type ReactElement,
} from 'react';
import { GRID } from '../../drawing/plane';
import { LABEL_SIZE } from '../../drawing/text';
import type { Point } from '../../model/model';
import { Islands } from '../clocks/Islands';
import { ProbeMarks } from '../properties/forms';
import { ChangesOverlay } from '../compare/Overlay';
import { setFrame, toSheet, useCamera } from '../state/camera';
import { NOTHING_SELECTED, select, useDocument } from '../state/document';
import { CANVAS_ID, focusCanvas } from '../state/focus';
import { useGesture } from '../state/gesture';
import { showDialog, useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';
import { useSpotlight } from '../state/spotlight';
import { useLeastSize } from '../state/textSize';
import { useStatistics } from '../statistics/statistics';
import { onDemand, type OnDemand } from '../widgets/onDemand';
import { addPart, PART_TYPE, type Part } from './adding';
import { BEHAVIOUR } from './behaviour';
import { setDomainTitles, useDetail } from './detail';
import { edgesOf, nodesOf } from './elements';
import { pointAt, useMounted } from './mounting';
import { Breadcrumbs, Callouts, ChannelTip, GestureMarks, Legend, ViewControls } from './overlays';
import { PacketsInFlight } from './packets';
import { pointer } from './pointer';
import { startSelection } from './selecting';
import { SheetSteppers } from './Steppers';

const Minimap = onDemand('The minimap', async () => (await import('../overview/Minimap')).Minimap);
const Overview = onDemand('The overview', async () => (await import('../overview/Overview')).Overview);

/** The style sheet draws thicker lines at each distance. */
function distanceAt(zoom: number): 'very far' | 'far' | undefined {
  if (zoom < 0.27) return 'very far';
  return zoom < 0.5 ? 'far' : undefined;
}

function ClockDomains({ frames }: { frames: number }): ReactElement {
  const titles = useDetail((detail) => detail.titles);
  return <Islands titles={titles.slice(frames)} onLabels={setDomainTitles} />;
}

function Flow(): ReactElement {
  const notes = useSheet(({ sheet }) => sheet.shown.notes);
  const frames = useSheet(({ sheet }) => sheet.shown.frames);
  const empty = useSheet(({ module }) => module.nodes.length === 0);
  const mounted = useMounted();
  const selection = useDocument((state) => state.selection);
  const viewport = useCamera((camera) => camera.viewport);
  const least = useLeastSize();
  const theme = useScreen((screen) => screen.theme);

  const spotlight = useSpotlight(({ lit }) => lit !== undefined);
  const heat = useStatistics((statistics) => statistics.heat);
  const nodes = useMemo(
    () => nodesOf({ notes, frames }, mounted.nodes, selection),
    [notes, frames, mounted, selection],
  );
  const edges = useMemo(() => edgesOf(mounted.wires, selection), [mounted, selection]);
  return (
    <ReactFlow
      {...BEHAVIOUR}
      nodes={nodes}
      edges={edges}
      viewport={viewport}
      forceColorMode={theme}
      data-spotlight={spotlight}
      data-heat={heat}
      data-frozen={mounted.frozen || undefined}
      data-distance={distanceAt(viewport.zoom)}
      data-coarse={least > LABEL_SIZE || undefined}
      data-one-selected={selection.nodes.size + selection.channels.size + selection.notes.size === 1 || undefined}
      style={{ '--least': least } as CSSProperties}
      aria-label="Drawing"
    >
      {viewport.zoom > 0.45 && !mounted.overview && <Background gap={2 * GRID} offset={GRID} />}
      <ClockDomains frames={frames?.length ?? 0} />
      <ProbeMarks />
      <ChangesOverlay />
      <GestureMarks />
      <PacketsInFlight />
      <Callouts />
      {empty && nodes.length === 0 && (
        <p className="invitation muted">Drag a symbol here from the palette, or press A.</p>
      )}
    </ReactFlow>
  );
}

const onPane = ({ target }: MouseEvent): boolean => (target as Element).classList.contains('react-flow__pane');

function dropPart(event: DragEvent): void {
  const data = event.dataTransfer.getData(PART_TYPE);
  if (!data) return;
  event.preventDefault();
  addPart(JSON.parse(data) as Part, { at: toSheet(event) });
  focusCanvas();
}

interface Props {
  /** What a right click opens, at a point on the page. */
  readonly contextMenu: OnDemand<{ at: Point; onClose(): void }>;
}

export function Canvas({ contextMenu: ContextMenu }: Props): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const [menu, setMenu] = useState<Point>();
  const closeMenu = (): void => setMenu(undefined);
  const minimap = useScreen((screen) => screen.minimap);
  const overview = useMounted((mounted) => mounted.overview);
  useEffect(() => {
    if (!element.current) return;
    const observer = new ResizeObserver(([{ target }]) => setFrame(target.getBoundingClientRect().toJSON()));
    observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return (
    <div className="stage">
      <div
        id={CANVAS_ID}
        ref={element}
        tabIndex={0}
        role="group"
        aria-label="Canvas. J and K select, A adds a node, and ? lists all keys."
        onPointerDownCapture={(event) => {
          focusCanvas();
          getSelection()?.removeAllRanges();
          pointer.down = toSheet(event);
          // React Flow can deselect only what it has mounted.
          if (event.button === 0 && !event.shiftKey && !event.ctrlKey && !event.metaKey) startSelection(event);
        }}
        onClick={() => useGesture.setState({ hover: undefined })}
        onPointerMove={({ clientX, clientY, buttons }) => {
          pointer.over = { clientX, clientY };
          if (buttons === 0) pointAt(toSheet(pointer.over));
        }}
        onPointerLeave={({ relatedTarget }) => {
          // A context menu acts where it was opened.
          if (!(relatedTarget instanceof Element && relatedTarget.closest('.menu'))) pointer.over = undefined;
        }}
        onContextMenuCapture={(event) => {
          if (onPane(event)) select(NOTHING_SELECTED);
        }}
        onContextMenu={(event) => {
          event.preventDefault();
          setMenu([event.clientX, event.clientY]);
        }}
        onDoubleClick={(event) => {
          if (onPane(event)) showDialog({ kind: 'add', at: toSheet(event) });
        }}
        onDragOver={(event) => {
          if (event.dataTransfer.types.includes(PART_TYPE)) event.preventDefault();
        }}
        onDrop={dropPart}
      >
        {overview && <Overview />}
        <Flow />
      </div>
      {menu && <ContextMenu key={String(menu)} at={menu} onClose={closeMenu} onFailure={closeMenu} />}
      {minimap && <Minimap />}
      <div className="whereabouts floating">
        <Breadcrumbs />
        <SheetSteppers />
      </div>
      <ViewControls />
      <Legend />
      <ChannelTip />
    </div>
  );
}
