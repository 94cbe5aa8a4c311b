// React Flow's settings, and what its events do to the selection and the document.
import { type ReactFlowProps } from '@xyflow/react';
import { type MouseEvent } from 'react';
import { spanning } from '../../drawing/plane';
import { ask, useInquiry } from '../debug/inquiry';
import { MAX_ZOOM, MIN_ZOOM, setViewport, toSheet, useCamera } from '../state/camera';
import { focusInspector } from '../state/focus';
import { useGesture } from '../state/gesture';
import { enter } from '../state/navigation';
import { moveSelection } from './drags';
import { itemOf, unescapeId, type SheetNode, type WireEdge } from './elements';
import { NODE_TYPES } from './nodes';
import { beginDrag, pointer, pointerOf } from './pointer';
import { applySelection, beginBox, endBox, ensureSelected, selectClicked, type Item } from './selecting';
import { EDGE_TYPES } from './wires';

let drag: ReturnType<typeof beginDrag> | undefined;

const channelOf = (id: string): Item => ({ kind: 'channels', key: unescapeId(id) });

function hover({ clientX, clientY, buttons }: MouseEvent, { id }: WireEdge): void {
  if (buttons === 0) useGesture.setState({ hover: { clientX, clientY, channel: unescapeId(id) } });
}

/** React Flow draws, pans, zooms and selects. The document decides everything else. */
export const BEHAVIOUR: ReactFlowProps<SheetNode, WireEdge> = {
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
  onNodeDoubleClick(_, node) {
    if (node.type === 'part' && node.data.node.kind === 'instance') enter(node.data.node.name);
    else focusInspector();
  },
  onNodeContextMenu: (_, { id }) => ensureSelected(itemOf(id)),
  onEdgeContextMenu: (_, { id }) => ensureSelected(channelOf(id)),
  onPaneClick() {
    if (useInquiry.getState().question) ask(undefined);
  },
  onEdgeMouseEnter: hover,
  onEdgeMouseMove: hover,
  onEdgeMouseLeave: () => useGesture.setState({ hover: undefined }),
};
