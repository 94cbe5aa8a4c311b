import { Background, MiniMap, ReactFlow, type EdgeChange, type NodeChange, type ReactFlowProps } from '@xyflow/react';
import { useEffect, useMemo, useRef, type DragEvent, type MouseEvent, type ReactElement } from 'react';
import { GRID } from '../../drawing/plane';
import { selectionOf, type Selection } from '../../edit/change';
import { WithContextMenu } from '../commands/menus';
import { ask, useInquiry } from '../debug/inquiry';
import { MAX_ZOOM, MIN_ZOOM, setFrame, setViewport, toSheet, useCamera } from '../state/camera';
import { NOTHING_SELECTED, select, useDocument } from '../state/document';
import { CANVAS_ID, focusCanvas, focusInspector } from '../state/focus';
import { enter } from '../state/navigation';
import { showDialog, useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';
import { useSpotlight } from '../state/spotlight';
import { useStatistics } from '../statistics/statistics';
import { addPart, PART_TYPE, type Part } from './adding';
import { Callouts } from './Callouts';
import { moveSelection } from './drags';
import { edgesOf, itemOf, nodesOf, unescapeId, type SheetNode, type WireEdge } from './elements';
import { beginDrag, pointer, pointerOf, useGesture } from './gesture';
import { NODE_TYPES } from './nodes';
import { Breadcrumbs, ChannelTip, GestureMarks, Legend, ViewControls } from './overlays';
import { PacketsInFlight } from './packets';
import { EDGE_TYPES } from './wires';

/** Above this, only what is in view is mounted. */
const MAX_ALWAYS_MOUNTED = 200;

let drag: ReturnType<typeof beginDrag> | undefined;
let boxing = false;

type Item = { kind: keyof Selection; key: string | number };

function applySelection(changes: readonly (NodeChange | EdgeChange)[], item: (id: string) => Item): void {
  const picks = changes.filter((change) => change.type === 'select');
  if (picks.length === 0) return;
  const selection = selectionOf(useDocument.getState().selection);
  for (const { id, selected } of picks) {
    const { kind, key } = item(id);
    // A box takes the nodes in it, and not every wire that touches them.
    if (!(boxing && selected && kind === 'channels'))
      (selection[kind] as Set<unknown>)[selected ? 'add' : 'delete'](key);
  }
  select(selection);
}

function ensureSelected({ kind, key }: Item): void {
  if (!useDocument.getState().selection[kind].has(key as never)) select(selectionOf({ [kind]: [key] }));
}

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
  onSelectionStart: () => (boxing = true),
  onSelectionEnd: () => (boxing = false),
  onNodeDragStart(event, { id }) {
    const item = itemOf(id);
    ensureSelected(item);
    drag = beginDrag(moveSelection(item.kind === 'nodes' ? item.key : undefined));
    drag.move(pointerOf(event));
  },
  onNodeDrag: (event) => drag?.move(pointerOf(event)),
  onNodeDragStop: (event) => drag?.drop(pointerOf(event)),
  onNodeDoubleClick: (_, node) =>
    node.type === 'part' && node.data.node.kind === 'instance' ? enter(node.data.node.name) : focusInspector(),
  onNodeContextMenu: (_, { id }) => ensureSelected(itemOf(id)),
  onEdgeContextMenu: (_, { id }) => ensureSelected(channelOf(id)),
  onPaneClick: () => useInquiry.getState().question?.kind === 'follow' && ask(undefined),
  onEdgeMouseEnter: hover,
  onEdgeMouseMove: hover,
  onEdgeMouseLeave: () => useGesture.setState({ hover: undefined }),
};

function Flow(): ReactElement {
  const { module, sheet } = useSheet();
  const selection = useDocument((state) => state.selection);
  const viewport = useCamera((camera) => camera.viewport);
  const theme = useScreen((screen) => screen.theme);
  const minimap = useScreen((screen) => screen.minimap);
  const spotlight = useSpotlight(({ lit }) => lit !== undefined);
  const heat = useStatistics((statistics) => statistics.heat);
  const nodes = useMemo(() => nodesOf(module, sheet, selection), [module, sheet, selection]);
  const edges = useMemo(() => edgesOf(sheet, selection), [sheet, selection]);
  return (
    <ReactFlow
      {...BEHAVIOUR}
      nodes={nodes}
      edges={edges}
      viewport={viewport}
      forceColorMode={theme}
      data-spotlight={spotlight}
      data-heat={heat}
      data-distance={viewport.zoom < 0.27 ? 'very far' : viewport.zoom < 0.5 ? 'far' : undefined}
      onlyRenderVisibleElements={nodes.length > MAX_ALWAYS_MOUNTED}
      aria-label="Drawing"
    >
      {viewport.zoom > 0.45 && <Background gap={2 * GRID} offset={GRID} />}
      <GestureMarks />
      <PacketsInFlight />
      <Callouts />
      {minimap && (
        <MiniMap
          pannable
          zoomable
          position="top-right"
          nodeColor={({ type }) => (type === 'part' ? 'var(--muted)' : 'transparent')}
        />
      )}
      {nodes.length === 0 && <p className="invitation muted">Drag a symbol here from the palette, or press A.</p>}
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

export function Canvas(): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => setFrame(target.getBoundingClientRect().toJSON()));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return (
    <div className="stage">
      <WithContextMenu>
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
          }}
          onClick={() => useGesture.setState({ hover: undefined })}
          onPointerMove={({ clientX, clientY }) => (pointer.over = { clientX, clientY })}
          onPointerLeave={({ relatedTarget }) => {
            // A context menu acts where it was opened.
            if (!(relatedTarget instanceof Element && relatedTarget.closest('.menu'))) pointer.over = undefined;
          }}
          onContextMenuCapture={(event) => onPane(event) && select(NOTHING_SELECTED)}
          onDoubleClick={(event) => onPane(event) && showDialog({ kind: 'add', at: toSheet(event) })}
          onDragOver={(event) => event.dataTransfer.types.includes(PART_TYPE) && event.preventDefault()}
          onDrop={dropPart}
        >
          <Flow />
        </div>
      </WithContextMenu>
      <Breadcrumbs />
      <ViewControls />
      <Legend />
      <ChannelTip />
    </div>
  );
}
