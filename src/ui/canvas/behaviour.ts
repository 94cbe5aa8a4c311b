// React Flow's settings, and what its events do to the selection and the document.
import { type ReactFlowProps } from '@xyflow/react';
import { type MouseEvent } from 'react';
import { drawnName, type ShownChannel, type ShownItem, type ShownNode } from '../../drawing/looks';
import { spanning } from '../../drawing/plane';
import { ask, useInquiry } from '../debug/inquiry';
import { MAX_ZOOM, MIN_ZOOM, setViewport, toSheet, useCamera } from '../state/camera';
import { chooseIndices } from '../state/copies';
import { focusInspector } from '../state/focus';
import { useGesture } from '../state/gesture';
import { enter } from '../state/navigation';
import { isMachine, showRules } from '../state/rules';
import { useSheet } from '../state/sheet';
import { moveSelection } from './drags';
import { itemOf, unescapeId, type SheetNode, type WireEdge } from './elements';
import { NODE_TYPES } from './nodes';
import { beginDrag, pointer, pointerOf } from './pointer';
import { applySelection, beginBox, endBox, ensureSelected, selectClicked, type Item } from './selecting';
import { EDGE_TYPES } from './wires';

let drag: ReturnType<typeof beginDrag> | undefined;

const shownNodeOf = (id: string): ShownNode | undefined => useSheet.getState().sheet.nodes.get(unescapeId(id))?.node;
const shownChannelOf = (id: string): ShownChannel | undefined =>
  useSheet.getState().sheet.wires.get(unescapeId(id))?.channel;

/** What a selection holds for a node's id. For a copy, that is its array. */
function drawnItemOf(id: string): Item {
  const item = itemOf(id);
  const node = item.kind === 'nodes' && shownNodeOf(id);
  return node ? { kind: 'nodes', key: drawnName(node) } : item;
}

function channelOf(id: string): Item {
  const channel = shownChannelOf(id);
  return { kind: 'channels', key: channel ? drawnName(channel) : unescapeId(id) };
}

/** Pointing out a copy in an unfolded array chooses it. */
function choose(item: ShownItem | undefined): void {
  if (item?.look?.copy) chooseIndices(item.look.copy.indices);
}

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
  onNodesChange: (changes) => applySelection(changes.toArray(), drawnItemOf),
  onEdgesChange: (changes) => applySelection(changes.toArray(), channelOf),
  onSelectionStart: beginBox,
  onSelectionEnd: (event) => endBox(spanning(pointer.down, toSheet(event))),
  onNodeDragStart(event, { id }) {
    const item = itemOf(id);
    ensureSelected(drawnItemOf(id));
    drag = beginDrag(moveSelection(item.kind === 'nodes' ? item.key : undefined));
    drag.move(pointerOf(event));
  },
  onNodeDrag: (event) => drag?.move(pointerOf(event)),
  onNodeDragStop: (event) => drag?.drop(pointerOf(event)),
  onNodeClick(event, { id }) {
    choose(shownNodeOf(id));
    selectClicked(event, drawnItemOf(id));
  },
  onEdgeClick(event, { id }) {
    choose(shownChannelOf(id));
    selectClicked(event, channelOf(id));
  },
  onNodeDoubleClick(_, node) {
    if (node.type === 'part' && node.data.node.kind === 'instance') enter(drawnName(node.data.node));
    else if (node.type === 'part' && isMachine(node.data.node)) showRules(drawnName(node.data.node));
    else focusInspector();
  },
  onNodeContextMenu(_, { id }) {
    choose(shownNodeOf(id));
    ensureSelected(drawnItemOf(id));
  },
  onEdgeContextMenu(_, { id }) {
    choose(shownChannelOf(id));
    ensureSelected(channelOf(id));
  },
  onPaneClick() {
    if (useInquiry.getState().question) ask(undefined);
  },
  onEdgeMouseEnter: hover,
  onEdgeMouseMove: hover,
  onEdgeMouseLeave: () => useGesture.setState({ hover: undefined }),
};
