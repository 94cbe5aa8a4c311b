// What a machine's symbol says of a run. The canvas, the overview and exported figures all draw from this.
import { drawnMachine } from '../model/machine';
import type { ModelNode, Packet, Point } from '../model/model';
import { plural } from '../model/names';
import { describeValue } from '../model/values';
import { orient, type Figure, type Label } from './figure';
import { LONGEST_STATE } from './machineSymbol';
import { centreOf, spanning, type Rect } from './plane';
import { PORT_TEXT_SIZE } from './symbols';
import { shorten, textWidth } from './text';

/** A gauge has no room for more slots, and shows one bar instead. */
const MAX_SLOTS_DRAWN = 4;

export interface MachineReading {
  readonly state: string;
  readonly variables: Packet;
  /** Of the queue behind an output. */
  fillOf(output: string): { readonly count: number; readonly capacity: number };
}

export interface FaceDrawing {
  /** What lies behind the state's name. */
  readonly band?: Rect;
  readonly labels: readonly Label[];
  readonly slots: readonly Rect[];
  /** The parts of the slots that hold packets. */
  readonly held: readonly Rect[];
}

function turned(node: ModelNode, { x, y, width, height }: Rect): Rect {
  return spanning(orient(node, [x, y]), orient(node, [x + width, y + height]));
}

/** From the head, which is on the right. */
function stretch(gauge: Rect, capacity: number, from: number, to: number): Rect {
  const share = gauge.width / capacity;
  return { ...gauge, x: gauge.x + gauge.width - to * share, width: (to - from) * share };
}

function fitted(text: string, width: number): string {
  let length = text.length;
  while (length > 2 && textWidth(shorten(text, length, 'start'), PORT_TEXT_SIZE) > width) length--;
  return shorten(text, length, 'start');
}

/** Without a `reading`, it says how many states there are, and names the variables. */
export function faceOf(node: ModelNode, { symbol }: Figure, reading?: MachineReading): FaceDrawing | undefined {
  const { face } = symbol;
  if (!face) return undefined;
  const { states, vars } = drawnMachine(node);
  const vertical = (node.rotate ?? 0) % 180 !== 0;
  const names = Object.keys(vars);
  const lineText = (k: number): string => {
    if (k === face.lines.length - 1 && names.length > face.lines.length) return `and ${names.length - k} more`;
    const value = reading?.variables[names[k]];
    return value === undefined ? names[k] : `${names[k]} = ${describeValue(value)}`;
  };
  const line = (own: Point, k: number): Label => {
    const at = orient(node, own);
    const atLineStart = vertical ? at[1] > 0 : at[0] < 0;
    const text = fitted(lineText(k), face.state.width);
    return { text, at, vertical, style: 'port', anchor: atLineStart ? 'start' : 'end' };
  };
  const band = turned(node, face.state);
  const state: Label = {
    text: reading ? shorten(reading.state, LONGEST_STATE, 'start') : plural(states.length, 'state'),
    at: centreOf(band),
    vertical,
    style: reading ? 'name' : 'caption',
    anchor: 'middle',
  };
  const slots: Rect[] = [];
  const held: Rect[] = [];
  for (const { output, rect } of face.gauges) {
    const { count, capacity } = reading?.fillOf(output) ?? { count: 0, capacity: Number(node.slots ?? 2) };
    const drawn = capacity >= 1 && capacity <= MAX_SLOTS_DRAWN ? capacity : 1;
    for (let slot = 0; slot < drawn; slot++) slots.push(turned(node, stretch(rect, drawn, slot, slot + 1)));
    if (count > 0) held.push(turned(node, stretch(rect, capacity, 0, Math.max(count, capacity / 10))));
  }
  return { band: reading && band, labels: [state, ...face.lines.map(line)], slots, held };
}
