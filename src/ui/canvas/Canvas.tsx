import { Background, ReactFlow, type ReactFlowProps } from '@xyflow/react';
import { useEffect, useMemo, useRef, useState, type DragEvent, type MouseEvent, type ReactElement } from 'react';
import { GRID, spanning } from '../../drawing/plane';
import type { Point } from '../../model/model';
import { Islands } from '../clocks/Islands';
import { ask, useInquiry } from '../debug/inquiry';
import { Minimap } from '../overview/Minimap';
import { Overview } from '../overview/Overview';
import { MAX_ZOOM, MIN_ZOOM, setFrame, setViewport, toSheet, useCamera } from '../state/camera';
import { NOTHING_SELECTED, select, useDocument } from '../state/document';
import { CANVAS_ID, focusCanvas, focusInspector } from '../state/focus';
import { useGesture } from '../state/gesture';
import { enter } from '../state/navigation';
import { showDialog, useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';
import { useSpotlight } from '../state/spotlight';
import { useStatistics } from '../statistics/statistics';
import type { OnDemand } from '../widgets/onDemand';
import { addPart, PART_TYPE, type Part } from './adding';
import { Callouts } from './Callouts';
import { moveSelection } from './drags';
import { edgesOf, itemOf, nodesOf, unescapeId, type SheetNode, type WireEdge } from './elements';
import { pointAt, useMounted } from './mounting';
import { NODE_TYPES } from './nodes';
import { Breadcrumbs, ChannelTip, GestureMarks, Legend, ViewControls } from './overlays';
import { PacketsInFlight } from './packets';
import { beginDrag, pointer, pointerOf } from './pointer';
import {
  applySelection,
  beginBox,
  endBox,
  ensureSelected,
  selectClicked,
  startSelection,
  type Item,
} from './selecting';
import { EDGE_TYPES } from './wires';

let drag: ReturnType<typeof beginDrag> | undefined;

const channelOf = (id: string): Item => ({ kind: 'channels', key: unescapeId(id) });
const onPane = ({ target }: MouseEvent): boolean => (target as Element).classList.contains('react-flow__pane');

function hover({ clientX, clientY, buttons }: MouseEvent, { id }: WireEdge): void {
  if (buttons === 0) useGesture.setState({ hover: { clientX, clientY, channel: unescapeId(id) } });
}

/** React Flow draws, pans, zooms and selects. The document decides everything else. */
const BEHAVIOUR: ReactFlowProps<SheetNode, WireEdge> = {
  nodeTypes: NODE_TYPES,
  edgeTypes: EDGE_TYPES,
  minZoom: MIN_ZOOM,
  maxZoom: MAX_ZOOM,
  panOnScroll: true,
  panOnScrollSpeed: 1,
  panOnDrag: [1],
  selectionOnDrag: true,
  zoomOnDoubleClick: false,
  deleteKeyCode: null,
  selectionKeyCode: null,
  multiSelectionKeyCode: ['Shift', 'Meta', 'Control'],
  disableKeyboardA11y: true,
  nodesFocusable: false,
  edgesFocusable: false,
  elevateNodesOnSelect: false,
  connectOnClick: false,
  nodeDragThreshold: 3,
  attributionPosition: 'top-right',
  onViewportChange(viewport) {
    if (JSON.stringify(viewport) !== JSON.stringify(useCamera.getState().viewport)) setViewport(viewport);
  },
  onNodesChange: (changes) => applySelection(changes.toArray(), itemOf),
  onEdgesChange: (changes) => applySelection(changes.toArray(), channelOf),
  onSelectionStart: beginBox,
  onSelectionEnd: (event) => endBox(spanning(pointer.down, toSheet(event))),
  onNodeDragStart(event, { id }) {
    const item = itemOf(id);
    ensureSelected(item);
    drag = beginDrag(moveSelection(item.kind === 'nodes' ? item.key : undefined));
    drag.move(pointerOf(event));
  },
  onNodeDrag: (event) => drag?.move(pointerOf(event)),
  onNodeDragStop: (event) => drag?.drop(pointerOf(event)),
  onNodeClick: (event, { id }) => selectClicked(event, itemOf(id)),
  onEdgeClick: (event, { id }) => selectClicked(event, channelOf(id)),
  onNodeDoubleClick: (_, node) =>
    node.type === 'part' && node.data.node.kind === 'instance' ? enter(node.data.node.name) : focusInspector(),
  onNodeContextMenu: (_, { id }) => ensureSelected(itemOf(id)),
  onEdgeContextMenu: (_, { id }) => ensureSelected(channelOf(id)),
  onPaneClick: () => useInquiry.getState().question && ask(undefined),
  onEdgeMouseEnter: hover,
  onEdgeMouseMove: hover,
  onEdgeMouseLeave: () => useGesture.setState({ hover: undefined }),
};

function Flow(): ReactElement {
  const notes = useSheet(({ module }) => module.notes);
  const frames = useSheet(({ module }) => module.frames);
  const empty = useSheet(({ module }) => module.nodes.length === 0);
  const mounted = useMounted();
  const selection = useDocument((state) => state.selection);
  const viewport = useCamera((camera) => camera.viewport);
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
      data-distance={viewport.zoom < 0.27 ? 'very far' : viewport.zoom < 0.5 ? 'far' : undefined}

      aria-label="Drawing"
    >
      {viewport.zoom > 0.45 && !mounted.overview && <Background gap={2 * GRID} offset={GRID} />}
      <Islands />
      <GestureMarks />
      <PacketsInFlight />
      <Callouts />
      {empty && nodes.length === 0 && (
        <p className="invitation muted">Drag a symbol here from the palette, or press A.</p>
      )}
    </ReactFlow>
  );
}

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
    const observer = new ResizeObserver(([{ target }]) => setFrame(target.getBoundingClientRect().toJSON()));
    observer.observe(element.current!);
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
        onContextMenuCapture={(event) => onPane(event) && select(NOTHING_SELECTED)}
        onContextMenu={(event) => {
          event.preventDefault();
          setMenu([event.clientX, event.clientY]);
        }}
        onDoubleClick={(event) => onPane(event) && showDialog({ kind: 'add', at: toSheet(event) })}
        onDragOver={(event) => event.dataTransfer.types.includes(PART_TYPE) && event.preventDefault()}
        onDrop={dropPart}
      >
        {overview && <Overview />}
        <Flow />
      </div>
      {menu && <ContextMenu key={String(menu)} at={menu} onClose={closeMenu} onFailure={closeMenu} />}
      {minimap && <Minimap />}
      <Breadcrumbs />
      <ViewControls />
      <Legend />
      <ChannelTip />
    </div>
  );
}
