// A machine's symbol: its state in a band on top, its named pins, a gauge for each output's queue, and its variables.
import { drawnMachine, hasOutputQueues } from '../model/machine';
import type { ModelNode, Point } from '../model/model';
import type { Ports } from '../primitives/definition';
import type { Rect } from './plane';
import { PORT_TEXT_SIZE, roundedBox, type Mark, type NodeSymbol, type Stroke } from './symbols';
import { shorten, textWidth } from './text';

/** Where a run's values go, before the symbol is turned. */
export interface MachineFace {
  readonly state: Rect;
  /** The left ends of the lines for variables. */
  readonly lines: readonly Point[];
  readonly gauges: readonly { readonly output: string; readonly rect: Rect }[];
}

export const LONGEST_STATE = 18;
const BAND = 20;
const LINE_HEIGHT = 12;
const MOST_LINES = 4;
const GAUGE = { width: 16, height: 8 };
const INSET = 6;

const widest = (texts: readonly string[], size?: number): number =>
  texts.reduce((most, text) => Math.max(most, textWidth(text, size)), 0);
const upToGrid = (length: number): number => 20 * Math.ceil(length / 20);

/** What a machine without ports shows, as in the palette. */
function twoStates(y: number): Stroke {
  const circle = (x: number): string => `M${x - 8} ${y}a8 8 0 1 0 16 0a8 8 0 1 0 -16 0Z`;
  return { d: `${circle(-18)}${circle(18)}M-11 ${y - 5}q11 -10 22 0M-11 ${y + 5}q11 10 22 0` };
}

export function machineSymbol(ports: Ports, node: ModelNode): NodeSymbol {
  const { states, vars } = drawnMachine(node);
  const [left, right] = [ports.inputs, ports.outputs].map((names) => names.map((name) => shorten(name, 16, 'start')));
  const readings = Object.entries(vars).flatMap(([name, { labels = ['000'] }]) =>
    labels.map((label) => shorten(`${name} = ${label}`, 24, 'start')),
  );
  const gaugeRoom = hasOutputQueues(node) ? GAUGE.width + 4 : 0;
  const width = upToGrid(
    Math.max(
      80,
      widest(left, PORT_TEXT_SIZE) + widest(right, PORT_TEXT_SIZE) + gaugeRoom + 24,
      widest(states.map((state) => shorten(state, LONGEST_STATE, 'start'))) + 20,
      widest(readings, PORT_TEXT_SIZE) + 2 * INSET,
    ),
  );
  const count = Math.max(1, left.length, right.length);
  const pitch = count <= 2 ? 40 : 20;
  const pinsHeight = (count === 1 ? 40 : 20) + pitch * (count - 1);
  const lineCount = Math.min(MOST_LINES, Object.keys(vars).length);
  const footHeight = lineCount === 0 ? 0 : upToGrid(lineCount * LINE_HEIGHT + 4);
  const height = BAND + pinsHeight + footHeight;
  const x = width / 2;
  const top = -height / 2;
  const foot = top + BAND + pinsHeight;
  const heightsOf = ({ length }: readonly string[]): number[] =>
    Array.from({ length }, (_, k) => top + BAND + pinsHeight / 2 + (k - (length - 1) / 2) * pitch);
  const [inputs, outputs] = [left, right].map(heightsOf);
  const gauges = (gaugeRoom > 0 ? ports.outputs : []).map((output, k) => ({
    output,
    rect: { ...GAUGE, x: x - GAUGE.width - 4, y: outputs[k] - GAUGE.height / 2 },
  }));
  const firstLine = foot + (footHeight - (lineCount - 1) * LINE_HEIGHT) / 2;
  const mark = (text: string, at: Point): Mark => ({ text, at, style: 'port' });
  return {
    width,
    height,
    inputs,
    outputs,
    strokes: [
      roundedBox(width, height),
      ...(left.length + right.length === 0 ? [twoStates(top + BAND + pinsHeight / 2)] : []),
      { d: `M${-x} ${top + BAND}H${x}${lineCount > 0 ? `M${-x} ${foot}H${x}` : ''}` },
    ],
    marks: [
      ...left.map((name, k) => mark(name, [INSET - x, inputs[k]])),
      ...right.map((name, k) => mark(name, [x - Math.max(INSET, gaugeRoom + 4), outputs[k]])),
    ],
    face: {
      state: { x: 3 - x, y: top + 3, width: width - 6, height: BAND - 6 },
      lines: Array.from({ length: lineCount }, (_, k) => [INSET - x, firstLine + k * LINE_HEIGHT]),
      gauges,
    },
  };
}
