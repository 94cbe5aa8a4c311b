// The sheet as React Flow's nodes and edges. Whatever has not changed keeps its identity, and is not drawn again.
import { Position, type Edge, type HandleType, type Node } from '@xyflow/react';
import { frameRect, noteRect, positionOf, type FigurePort } from '../../drawing/figure';
import { drawnName, wireTitle, type ShownNode } from '../../drawing/looks';
import { shifted, type Rect } from '../../drawing/plane';
import type { PlacedNode, Wire } from '../../drawing/sheet';
import type { Selection } from '../../edit/change';
import { parsePort, type Frame, type Module, type Note } from '../../model/model';

export type PartNode = Node<PlacedNode & Record<string, unknown>, 'part'>;
export type NoteNode = Node<{ note: Note; index: number }, 'note'>;
export type FrameNode = Node<{ frame: Frame; index: number }, 'frame'>;
export type SheetNode = PartNode | NoteNode | FrameNode;
export type WireEdge = Edge<{ wire: Wire }, 'wire'> & { data: { wire: Wire } };

export const POSITIONS = { left: Position.Left, right: Position.Right, top: Position.Top, bottom: Position.Bottom };

/** React Flow puts ids into CSS selectors, and a name may hold any character. */
export function escapeId(name: string): string {
  return name.replace(/\W/g, (unit) => `-${unit.charCodeAt(0).toString(16)}-`);
}

export function unescapeId(id: string): string {
  return id.replace(/-([\da-f]+)-/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** What a node's id stands for. Names never hold a dot once escaped, so notes and frames cannot clash with them. */
export function itemOf(id: string): { kind: 'nodes'; key: string } | { kind: 'notes' | 'frames'; key: number } {
  const [kind, index] = id.split('.');
  return index === undefined
    ? { kind: 'nodes', key: unescapeId(id) }
    : { kind: kind as 'notes' | 'frames', key: Number(index) };
}

function box({ x, y, width, height }: Rect): Pick<Node, 'position' | 'width' | 'height' | 'measured'> {
  return { position: { x, y }, width, height, measured: { width, height } };
}

/** Its own first. A reverse member runs against its pin, and React Flow draws no wire without a handle that way. */
export function handleTypesOf({ look }: ShownNode, { isInput }: FigurePort): HandleType[] {
  const types: HandleType[] = isInput ? ['target', 'source'] : ['source', 'target'];
  return look?.pins.some(({ bundle }) => bundle !== undefined) ? types : types.slice(0, 1);
}

const parts = new WeakMap<object, PartNode>();
const edges = new WeakMap<object, WireEdge>();

function partNode({ node, figure }: PlacedNode, selected: boolean): PartNode {
  const known = parts.get(node);
  if (known?.selected === selected && known.data.figure === figure) return known;
  const { body } = figure;
  const handles = [...figure.ports].flatMap(([name, port]) =>
    handleTypesOf(node, port).map((type) => ({
      id: escapeId(name),
      type,
      position: POSITIONS[port.side],
      x: port.at[0] - body.x,
      y: port.at[1] - body.y,
    })),
  );
  const made: PartNode = {
    id: escapeId(node.name),
    type: 'part',
    data: { node, figure },
    selected,
    handles,
    ...box(shifted(body, positionOf(node))),
  };
  parts.set(node, made);
  return made;
}

export function nodesOf(
  module: Pick<Module, 'notes' | 'frames'>,
  mounted: readonly PlacedNode[],
  selection: Selection,
): SheetNode[] {
  return [
    ...(module.frames ?? []).map((frame, index): FrameNode => ({
      id: `frames.${index}`,
      type: 'frame',
      data: { frame, index },
      selected: selection.frames.has(index),
      zIndex: -1,
      ...box(frameRect(frame)),
    })),
    ...mounted.map((placed) => partNode(placed, selection.nodes.has(drawnName(placed.node)))),
    ...(module.notes ?? []).map((note, index): NoteNode => ({
      id: `notes.${index}`,
      type: 'note',
      data: { note, index },
      selected: selection.notes.has(index),
      ...box(noteRect(note)),
    })),
  ];
}

/** Compared as text, because each drawing of a sheet makes new points. */
function sameRoute(a: Wire, b: Wire): boolean {
  const placesOf = ({ path, label, picks, card }: Wire): string => JSON.stringify([path, label?.at, picks, card?.rect]);
  return placesOf(a) === placesOf(b);
}

function wireEdge(wire: Wire, selected: boolean): WireEdge {
  const { channel } = wire;
  const known = edges.get(channel);
  if (known?.selected === selected && sameRoute(known.data.wire, wire)) return known;
  const from = parsePort(channel.from);
  const to = parsePort(channel.to);
  const drawn = channel.look?.drawn ?? channel;
  const made: WireEdge = {
    id: escapeId(channel.name),
    type: 'wire',
    source: escapeId(from.node),
    sourceHandle: escapeId(from.port),
    target: escapeId(to.node),
    targetHandle: escapeId(to.port),
    ariaLabel: `Channel ${wireTitle(channel)}, from ${drawn.from} to ${drawn.to}`,
    data: { wire },
    selected,
  };
  edges.set(channel, made);
  return made;
}

export function edgesOf(mounted: readonly Wire[], selection: Selection): WireEdge[] {
  return mounted.map((wire) => wireEdge(wire, selection.channels.has(drawnName(wire.channel))));
}
