// Where everything in a state diagram goes. The editor and the figures both draw from this.
import type { ELK, ElkExtendedEdge, ElkNode, LayoutOptions } from 'elkjs/lib/elk-api';
import type { DrawnMachine } from '../../model/machine';
import type { Point } from '../../model/model';
import type { Rect } from '../plane';
import { shorten, textWidth } from '../text';
import { stateGraphOf, type RuleMention, type StateVertex, type Transition } from './graph';

export interface RuleLine extends RuleMention {
  /** The text starts at its left edge. */
  readonly rect: Rect;
}

export interface StateBox {
  /** Missing for the box that stands for every state. */
  readonly state?: string;
  readonly title: string;
  readonly titleAt: Point;
  readonly rect: Rect;
  readonly rules: readonly RuleLine[];
}

export interface StateArrow {
  /** Missing if it leaves every state. */
  readonly from?: string;
  readonly path: readonly Point[];
  readonly rules: readonly RuleLine[];
}

export interface StateLayout {
  readonly bounds: Rect;
  readonly boxes: readonly StateBox[];
  readonly arrows: readonly StateArrow[];
  /** From a dot to the first state. */
  readonly start: readonly Point[];
}

export const STATE_TEXT_SIZE = 12;
export const STATE_RADIUS = 10;
export const START_RADIUS = 4;
const TITLE_HEIGHT = 28;
const LINE_HEIGHT = 15;
const PADDING = 10;
/** Of a box's side, for each arrow that meets it. */
const ARROW_PITCH = 7;
const STAY_SIGN = '↻ ';

const OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.padding': '[top=12,left=12,bottom=12,right=12]',
  'elk.separateConnectedComponents': 'false',
  'elk.spacing.nodeNode': '18',
  'elk.spacing.edgeNode': '12',
  'elk.spacing.edgeEdge': '10',
  'elk.spacing.edgeLabel': '2',
  'elk.layered.spacing.nodeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeNodeBetweenLayers': '14',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
  // The story then reads from the start onwards, and only the ways back run against it.
  'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.edgeLabels.sideSelection': 'ALWAYS_UP',
};

const titleOf = ({ state }: StateVertex): string => shorten(state ?? 'any state', 24, 'start');
const staysOf = ({ stays }: StateVertex): RuleMention[] => stays.map((own) => ({ ...own, text: STAY_SIGN + own.text }));
const widthOf = (rules: readonly RuleMention[]): number => Math.max(0, ...rules.map(({ text }) => textWidth(text)));

function linesAt(rules: readonly RuleMention[], x: number, y: number): RuleLine[] {
  return rules.map((rule, k) => ({
    ...rule,
    rect: { x, y: y + k * LINE_HEIGHT, width: textWidth(rule.text), height: LINE_HEIGHT },
  }));
}

function elkNode(vertex: StateVertex, index: number, transitions: readonly Transition[]): ElkNode {
  const stays = staysOf(vertex);
  const arrows = transitions.filter(({ from, to }) => from === index || to === index).length;
  const textHeight = TITLE_HEIGHT + (stays.length > 0 ? stays.length * LINE_HEIGHT + 5 : 0);
  return {
    id: `s${index}`,
    width: Math.max(24, textWidth(titleOf(vertex), STATE_TEXT_SIZE) + 2, widthOf(stays)) + 2 * PADDING,
    height: Math.max(textHeight, (arrows + 2) * ARROW_PITCH),
  };
}

function elkEdge({ from, to, rules }: Transition, index: number): ElkExtendedEdge {
  const label = { text: rules[0].text, width: widthOf(rules), height: rules.length * LINE_HEIGHT };
  return { id: `t${index}`, sources: [`s${from}`], targets: [`s${to}`], labels: [label] };
}

function pathOf({ sections = [] }: ElkExtendedEdge): Point[] {
  return sections
    .flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint])
    .map(({ x, y }) => [Math.round(x * 2) / 2, Math.round(y * 2) / 2]);
}

function boxOf(vertex: StateVertex, { x = 0, y = 0, width = 0, height = 0 }: ElkNode): StateBox {
  const stays = staysOf(vertex);
  const top = y + (height - TITLE_HEIGHT - stays.length * LINE_HEIGHT) / 2;
  return {
    state: vertex.state,
    title: titleOf(vertex),
    titleAt: [x + width / 2, top + TITLE_HEIGHT / 2],
    rect: { x, y, width, height },
    rules: linesAt(stays, x + PADDING, top + TITLE_HEIGHT - 4),
  };
}

export async function layOutStates(machine: DrawnMachine, elk: Pick<ELK, 'layout'>): Promise<StateLayout> {
  const { vertices, transitions } = stateGraphOf(machine);
  if (vertices.length === 0) return { bounds: { x: 0, y: 0, width: 1, height: 1 }, boxes: [], arrows: [], start: [] };
  const dot = { id: 'dot', width: 2 * START_RADIUS + 8, height: 2 * START_RADIUS };
  const placed = await elk.layout<ElkNode>({
    id: 'root',
    layoutOptions: OPTIONS,
    children: [dot, ...vertices.map((vertex, index) => elkNode(vertex, index, transitions))],
    edges: [{ id: 'start', sources: [dot.id], targets: ['s0'] }, ...transitions.map(elkEdge)],
  });
  const { width = 0, height = 0, children = [], edges = [] } = placed;
  const [[startX, startY], ...restOfStart] = pathOf(edges[0]);
  return {
    bounds: { x: 0, y: 0, width, height },
    boxes: vertices.map((vertex, index) => boxOf(vertex, children[index + 1])),
    arrows: transitions.map(({ from, rules }, index) => {
      const edge = edges[index + 1];
      const { x = 0, y = 0 } = edge.labels?.[0] ?? {};
      return { from: vertices[from].state, path: pathOf(edge), rules: linesAt(rules, x, y) };
    }),
    start: [[startX - dot.width + START_RADIUS, startY], ...restOfStart],
  };
}
