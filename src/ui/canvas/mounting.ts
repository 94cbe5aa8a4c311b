// Which parts of a large sheet React Flow gets. It has what is in view or, if that is too much, only what is under
// the pointer. The overview then paints everything.
import { create } from 'zustand';
import { positionOf } from '../../drawing/figure';
import { contains, crosses, grown, overlap, shifted, type Rect } from '../../drawing/plane';
import { boundsOf, nodesAtEnds, type PlacedNode, type Sheet, type Wire } from '../../drawing/sheet';
import { wireNear } from '../../drawing/snapping';
import type { Point } from '../../model/model';
import { useCamera, visibleArea } from '../state/camera';
import { useSheet } from '../state/sheet';
import { sameItems } from '../widgets/painting';
import { reach } from './pointer';

const MAX_MOUNTED = 220;
/** The mounted region moves in steps of this, so that most frames of a pan change nothing. */
const REGION_STEP = 200;
/** So many nodes, and as many wires, are added in one frame. */
const MAX_MOUNTED_AT_ONCE = 30;
const PORT_REACH = 8;

export interface Mounted {
  readonly nodes: readonly PlacedNode[];
  readonly wires: readonly Wire[];
  readonly overview: boolean;
  /** During a drag the overview shows it all, and what is mounted is hidden and left as it was, so React has no work. */
  readonly frozen: boolean;
}

type Parts = Pick<Mounted, 'nodes' | 'wires'>;

export const useMounted = create<Mounted>(() => ({ nodes: [], wires: [], overview: false, frozen: false }));

let pointed: { node?: string; channel?: string } = {};
let nextStage: number | undefined;
/** What the mounted parts were last worked out for. */
let shown: { sheet: Sheet; region: string } | undefined;

function regionInView(): Rect {
  const { x, y, width, height } = visibleArea();
  const [left, top] = [x, y].map((value) => Math.floor(value / REGION_STEP) * REGION_STEP);
  const [right, bottom] = [x + width, y + height].map((value) => Math.ceil(value / REGION_STEP) * REGION_STEP);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Undefined if there are too many. */
function within(sheet: Sheet, region: Rect): Parts | undefined {
  const nodes: PlacedNode[] = [];
  for (const placed of sheet.nodes.values()) {
    if (overlap(boundsOf(placed), region)) nodes.push(placed);
    if (nodes.length > MAX_MOUNTED) return undefined;
  }
  const wires = [...sheet.wires.values()].filter(({ path }) => crosses(path, region));
  return wires.length > 2 * MAX_MOUNTED ? undefined : { nodes, wires };
}

/** What is mounted already, and the first few of the rest. */
function inStages<T>(wanted: readonly T[], mounted: readonly T[], nameOf: (item: T) => string): T[] {
  const there = new Set(mounted.map(nameOf));
  const missing = wanted.filter((item) => !there.has(nameOf(item)));
  const added = new Set(missing.slice(0, MAX_MOUNTED_AT_ONCE));
  return wanted.filter((item) => there.has(nameOf(item)) || added.has(item));
}

/** Goes on mounting once the browser has painted the next frame. */
function scheduleNextStage(): void {
  shown = undefined;
  const run = (): void => {
    nextStage = undefined;
    update();
  };
  nextStage ??= requestAnimationFrame(() => setTimeout(run));
}

/** Adds what is under the pointer, and the nodes at the ends of the wires: React Flow needs both to draw a wire. */
function withPointed(sheet: Sheet, inView: Parts = { nodes: [], wires: [] }): Parts {
  const wires = new Set(inView.wires);
  const pointedWire = sheet.wires.get(pointed.channel ?? '');
  if (pointedWire) wires.add(pointedWire);
  const nodes = new Set(inView.nodes);
  const ends = [...wires].flatMap(({ channel }) => nodesAtEnds(channel));
  for (const name of [pointed.node ?? '', ...ends]) {
    const placed = sheet.nodes.get(name);
    if (placed) nodes.add(placed);
  }
  return { nodes: [...nodes], wires: [...wires] };
}

function update(): void {
  const { sheet } = useSheet.getState();
  const { overview, frozen } = useMounted.getState();
  const freeze = overview && sheet.moved !== undefined;
  if (freeze !== frozen) useMounted.setState({ frozen: freeze });
  if (freeze) return;
  const small = sheet.nodes.size <= MAX_MOUNTED;
  const region = regionInView();
  const key = small ? '' : JSON.stringify(region);
  if (shown?.sheet === sheet && shown.region === key) return;
  shown = { sheet, region: key };
  if (small)
    return useMounted.setState({ nodes: [...sheet.nodes.values()], wires: [...sheet.wires.values()], overview: false });

  const old = useMounted.getState();
  const all = within(sheet, region);
  const inView = all && {
    nodes: inStages(all.nodes, old.nodes, ({ node }) => node.name),
    wires: inStages(all.wires, old.wires, ({ channel }) => channel.name),
  };
  const complete = inView?.nodes.length === all?.nodes.length && inView?.wires.length === all?.wires.length;
  if (!complete) scheduleNextStage();
  const now = { ...withPointed(sheet, inView), overview: !inView || (overview && !complete) };
  if (now.overview !== old.overview || !sameItems(now.nodes, old.nodes) || !sameItems(now.wires, old.wires))
    useMounted.setState(now);
}

/** Mounts what lies at a point, so that it can be clicked and dragged. It stays mounted for as long as that lasts. */
export function pointAt(point: Point): void {
  const { sheet } = useSheet.getState();
  if (sheet.nodes.size <= MAX_MOUNTED) return;
  let node: string | undefined;
  for (const [name, placed] of sheet.nodes) {
    if (contains(grown(shifted(placed.figure.body, positionOf(placed.node)), PORT_REACH), point)) node = name;
  }
  const channel =
    node === undefined && useMounted.getState().overview
      ? wireNear(sheet, point, Math.max(18, reach(4)))?.wire.channel.name
      : undefined;
  if (node === pointed.node && channel === pointed.channel) return;
  pointed = { node, channel };
  if (useMounted.getState().overview) shown = undefined;
  update();
}

export function startMounting(): void {
  useSheet.subscribe(update);
  useCamera.subscribe(update);
  update();
}
