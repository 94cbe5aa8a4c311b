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

export const useMounted = create<Mounted>(() => ({ nodes: [], wires: [], overview: false, frozen: false }));

let pointed: { node?: string; channel?: string } = {};
let nextStage: number | undefined;
let shown: { sheet: Sheet; region: string } | undefined;

function regionInView(): Rect {
  const { x, y, width, height } = visibleArea();
  const [left, top] = [x, y].map((value) => Math.floor(value / REGION_STEP) * REGION_STEP);
  const [right, bottom] = [x + width, y + height].map((value) => Math.ceil(value / REGION_STEP) * REGION_STEP);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Undefined if there are too many. */
function within(sheet: Sheet, region: Rect): Pick<Mounted, 'nodes' | 'wires'> | undefined {
  const nodes: PlacedNode[] = [];
  for (const placed of sheet.nodes.values())
    if (overlap(boundsOf(placed), region) && nodes.push(placed) > MAX_MOUNTED) return undefined;
  const wires = [...sheet.wires.values()].filter(({ path }) => crosses(path, region));
  return wires.length > 2 * MAX_MOUNTED ? undefined : { nodes, wires };
}

/** What is mounted already, and the first few of the rest. */
function inStages<T>(wanted: readonly T[], mounted: readonly T[], nameOf: (item: T) => string): T[] {
  const there = new Set(mounted.map(nameOf));
  let room = MAX_MOUNTED_AT_ONCE;
  return wanted.filter((item) => there.has(nameOf(item)) || room-- > 0);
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
  if (!complete) {
    shown = undefined;
    nextStage ??= requestAnimationFrame(() => setTimeout(() => ((nextStage = undefined), update())));
  }
  const wires = new Set([...(inView?.wires ?? []), sheet.wires.get(pointed.channel ?? '') ?? []].flat());
  // React Flow draws a wire only if it has both of its nodes.
  const names = new Set([pointed.node, ...[...wires].flatMap(({ channel }) => nodesAtEnds(channel))]);
  const nodes = new Set([...(inView?.nodes ?? []), ...[...names].flatMap((name) => sheet.nodes.get(name ?? '') ?? [])]);
  const now = { nodes: [...nodes], wires: [...wires], overview: !inView || (overview && !complete) };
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
