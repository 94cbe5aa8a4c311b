// What each kind looks like, as plain data: centred on the origin, with packets flowing from left to right.
import type { Point } from '../model/model';
import type { Ports } from '../primitives/definition';
import type { Kind } from '../primitives/registry';
import type { MachineFace } from './machineSymbol';
import { shorten, textWidth } from './text';

export interface Stroke {
  readonly d: string;
  readonly fill?: 'paper' | 'ink';
}

/** Text inside a symbol. It stays upright when the symbol turns. */
export interface Mark {
  readonly text: string;
  readonly at: Point;
  readonly style: 'glyph' | 'index' | 'port';
}

export interface NodeSymbol {
  readonly width: number;
  readonly height: number;
  readonly strokes: readonly Stroke[];
  readonly marks?: readonly Mark[];
  /** The heights of the ports on the left and the right edge. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** Room to keep free beside the caption, for text that a run adds to it. */
  readonly captionSpare?: number;
  /** Whether a run shows below it how many packets it has taken. */
  readonly showsReceived?: boolean;
  /** What it stands on as an array, if a stack of its own lines could not be read. */
  readonly card?: Stroke;
  readonly face?: MachineFace;
}

export const PORT_TEXT_SIZE = 10;
/** The part of a queue that its slots share. The head is on the right. */
export const QUEUE_BOX = { x: -32, y: -13, width: 72, height: 26 };

function rows(count: number, pitch = count === 2 ? 40 : 20): number[] {
  return Array.from({ length: count }, (_, k) => (k - (count - 1) / 2) * pitch);
}

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`;
const stems = (from: number, to: number, heights: readonly number[]): Stroke => ({
  d: heights.map((y) => `M${from} ${y}H${to}`).join(''),
});
const indices = (x: number, heights: readonly number[]): Mark[] =>
  heights.map((y, k) => ({ text: `${k}`, at: [x, y], style: 'index' }));

function plain(inputs: number, outputs: number, strokes: Stroke[], rest: Partial<NodeSymbol> = {}): () => NodeSymbol {
  return () => ({ width: 40, height: 30, strokes, inputs: rows(inputs), outputs: rows(outputs), ...rest });
}

/** A symbol whose height follows from its number of ports. `draw` gets half that height. */
function fan(draw: (half: number, inputs: number[], outputs: number[]) => Pick<NodeSymbol, 'strokes' | 'marks'>) {
  return (ports: Ports): NodeSymbol => {
    const inputs = rows(ports.inputs.length);
    const outputs = rows(ports.outputs.length);
    const half = Math.max(20, 10 - inputs[0], 10 - outputs[0]);
    return { width: 40, height: 2 * half, inputs, outputs, ...draw(half, inputs, outputs) };
  };
}

function doubleBar(half: number, inputs: number[], outputs: number[]): Stroke[] {
  return [
    stems(-20, -3, inputs),
    stems(3, 20, outputs),
    { d: `M-3 ${2 - half}V${half - 2}M3 ${2 - half}V${half - 2}` },
  ];
}

export function roundedBox(width: number, height: number): Stroke {
  const x = width / 2;
  const y = height / 2;
  return { d: `M${-x} ${4 - y}q0 -4 4 -4H${x - 4}q4 0 4 4V${y - 4}q0 4 -4 4H${4 - x}q-4 0 -4 -4Z`, fill: 'paper' };
}

/** An event module that is drawn as a box with its name in it, and perhaps those of its ports. */
function eventBox(text: string, ports: Ports, named: boolean, more: Stroke[] = []): NodeSymbol {
  const inputs = rows(ports.inputs.length, 40);
  const outputs = rows(ports.outputs.length, 40);
  const x = named ? 40 : 30;
  const y = Math.max(20, 12 - inputs[0], 12 - outputs[0]);
  const names = (side: readonly string[], at: number, heights: number[]): Mark[] =>
    named ? side.map((name, k) => ({ text: name, at: [at, heights[k]], style: 'index' })) : [];
  return {
    width: 2 * x,
    height: 2 * y,
    inputs,
    outputs,
    strokes: [{ d: `M${-x} ${-y}H${x}V${y}H${-x}Z`, fill: 'paper' }, ...more],
    marks: [
      { text, at: [0, 0], style: 'index' },
      ...names(ports.inputs, 9 - x, inputs),
      ...names(ports.outputs, x - 9, outputs),
    ],
  };
}

/** A machine's symbol depends on more than its ports, and is in `machineSymbol.ts`. */
const SYMBOLS: Record<Exclude<Kind, 'machine'> | 'instance', (ports: Ports) => NodeSymbol> = {
  source: plain(0, 1, [
    stems(6, 20, [0]),
    { d: circle(-6, 0, 12), fill: 'paper' },
    { d: circle(-6, 0, 3), fill: 'ink' },
  ]),
  sink: plain(1, 0, [{ d: 'M-20 0H0M0 -14V14M7 -9V9M14 -4V4' }], {
    showsReceived: true,
    card: { d: 'M-7 -17H20V17H-7Z', fill: 'paper' },
  }),
  queue: plain(
    1,
    1,
    [stems(-40, -32, [0]), { d: 'M-32 -13H40V13H-32Z', fill: 'paper' }, { d: 'M-38 -13H-32M-38 13H-32' }],
    { width: 80, captionSpare: 22 },
  ),
  function: plain(1, 1, [{ d: 'M-20 0L-11 -14H11L20 0L11 14H-11Z', fill: 'paper' }], {
    marks: [{ text: 'f', at: [0, 0], style: 'glyph' }],
  }),
  fork: fan((half, inputs, outputs) => ({ strokes: doubleBar(half, inputs, outputs) })),
  // The dot marks the input whose packet goes on.
  join: fan((half, inputs, outputs) => ({
    strokes: [...doubleBar(half, inputs, outputs), { d: circle(-9, inputs[0], 2.2), fill: 'ink' }],
  })),
  switch: fan((half, inputs, outputs) => ({
    strokes: [
      stems(-20, -12, inputs),
      stems(12, 20, outputs),
      { d: `M-12 ${14 - half}L12 ${-half}V${half}L-12 ${half - 14}Z`, fill: 'paper' },
    ],
    marks: indices(6, outputs),
  })),
  merge: fan((half, inputs, outputs) => ({
    strokes: [stems(-20, -12, inputs), stems(14, 20, outputs), { d: `M-12 ${-half}L14 0L-12 ${half}Z`, fill: 'paper' }],
  })),
  balancer: fan((half, inputs, outputs) => ({
    strokes: [stems(-20, -14, inputs), stems(12, 20, outputs), { d: `M12 ${-half}L-14 0L12 ${half}Z`, fill: 'paper' }],
  })),
  allocator: fan((half, inputs, outputs) => ({
    strokes: [
      stems(-20, -14, inputs),
      stems(14, 20, outputs),
      { d: `M-14 ${-half}H14V${half}H-14Z`, fill: 'paper' },
      { d: 'M-9 -7H-5L5 7H9M-9 7H-5L5 -7H9' },
    ],
  })),
  delay: plain(1, 1, [
    { d: 'M-20 0H-14M15 0H20' },
    { d: 'M-14 -13H2A13 13 0 0 1 2 13H-14Z', fill: 'paper' },
    { d: 'M0 -7V0L5 4' },
  ]),
  shaper: plain(1, 1, [
    { d: 'M-20 0H-15M15 0H20M0 0V-13M-5 -13H5' },
    { d: 'M-15 -10L15 10V-10L-15 10Z', fill: 'paper' },
  ]),
  register: plain(1, 1, [
    { d: 'M-20 0H-9M9 0H20' },
    { d: 'M-9 -15H9V15H-9Z', fill: 'paper' },
    { d: 'M-5 15L0 7L5 15' },
  ]),
  link: plain(1, 1, [{ d: 'M-20 0H20' }, { d: 'M-14 -11H-8V11H-14ZM-3 -11H3V11H-3ZM8 -11H14V11H8Z', fill: 'paper' }]),
  // A multiplexer. The dot marks the input whose packet chooses and goes on.
  mux: fan((half, inputs, outputs) => ({
    strokes: [
      stems(-20, -12, inputs),
      stems(12, 20, outputs),
      { d: `M12 ${14 - half}L-12 ${-half}V${half}L12 ${half - 14}Z`, fill: 'paper' },
      { d: circle(-6, inputs[0], 2.2), fill: 'ink' },
    ],
    marks: indices(-6, inputs).slice(1),
  })),
  memory: plain(
    1,
    1,
    [
      { d: 'M-20 0H20' },
      { d: 'M-15 -19H15V19H-15Z', fill: 'paper' },
      { d: 'M-7 -19V19M-15 -9.5H15M-15 0H15M-15 9.5H15' },
    ],
    { height: 40 },
  ),
  // Queues side by side. The lowest ports carry the ready bits.
  threads: fan((half, inputs, outputs) => ({
    strokes: [
      stems(-20, -14, inputs),
      stems(14, 20, outputs),
      { d: `M-14 ${-half}H14V${half}H-14Z`, fill: 'paper' },
      { d: [-22, -10, 2].map((y) => `M-9 ${y}H9V${y + 8}H-9M-1 ${y}l0 8M4 ${y}l0 8`).join('') },
    ],
    marks: [{ text: 'rdy', at: [0, half - 10], style: 'index' }],
  })),
  // A box that is split between two clocks, each with its mark.
  synchroniser: plain(
    1,
    1,
    [
      { d: 'M-30 0H-22M22 0H30' },
      { d: 'M-22 -15H22V15H-22Z', fill: 'paper' },
      { d: 'M3 -15L-7 15M7 -15L-3 15M-19 15L-15 8L-11 15M8 15L12 8L16 15' },
    ],
    { width: 60 },
  ),
  'dual-edge': plain(1, 1, [
    { d: 'M-20 0H-15M-9 -8H-15V8H-9M7 -8H12M7 8H12M17 0H20' },
    { d: 'M-9 -14H7V-2H-9ZM-9 2H7V14H-9ZM12 -12L17 -7V7L12 12Z', fill: 'paper' },
  ]),
  // A latch above its control.
  stage: plain(1, 1, [
    { d: 'M-20 0H-11M11 0H20' },
    { d: 'M-11 -15H11V15H-11Z', fill: 'paper' },
    { d: 'M-11 6H11M-6 -1H-2V-9H3V-1H7' },
  ]),
  'c-element': fan((_, inputs, outputs) => ({
    strokes: [
      stems(-20, -13, inputs),
      stems(15, 20, outputs),
      { d: 'M-13 -27H-9A24 27 0 0 1 -9 27H-13Z', fill: 'paper' },
    ],
    marks: [{ text: 'C', at: [-1, 0], style: 'glyph' }],
  })),
  xor: fan((_, inputs, outputs) => ({
    strokes: [
      stems(-20, -14, inputs),
      stems(16, 20, outputs),
      { d: 'M-12 -27Q8 -24 16 0Q8 24 -12 27Q-2 0 -12 -27Z', fill: 'paper' },
      { d: 'M-17 -27Q-7 0 -17 27' },
    ],
  })),
  toggle: (ports) => eventBox('TOGGLE', ports, false, [{ d: circle(23, -20, 2.2), fill: 'ink' }]),
  select: (ports) => eventBox('SELECT', ports, false, [{ d: 'M-5 -14L0 -19L5 -14L0 -9Z' }]),
  call: (ports) => eventBox('CALL', ports, true),
  arbiter: (ports) => eventBox('ARBITER', ports, true),
  'capture-pass': (ports) => eventBox('REG', ports, true),
  'matched-delay': plain(1, 1, [
    { d: 'M-20 0H-17M17 0H20' },
    { d: 'M-10 -7H10A7 7 0 0 1 10 7H-10A7 7 0 0 1 -10 -7Z', fill: 'paper' },
  ]),
  input: plain(0, 1, [stems(12, 20, [0]), { d: 'M-18 -9H3L12 0L3 9H-18Z', fill: 'paper' }], { height: 20 }),
  output: plain(1, 0, [stems(-20, -7, [0]), { d: 'M-14 -9H9L18 0L9 9H-14L-7 0Z', fill: 'paper' }], { height: 20 }),
  instance(ports) {
    const [left, right] = [ports.inputs, ports.outputs].map((names) => names.map((name) => shorten(name, 16, 'start')));
    const widest = (names: string[]): number =>
      names.reduce((most, name) => Math.max(most, textWidth(name, PORT_TEXT_SIZE)), 0);
    const width = Math.max(60, 20 * Math.ceil((widest(left) + widest(right) + 26) / 20));
    const count = Math.max(left.length, right.length);
    const pitch = count <= 4 ? 40 : 20;
    const inputs = rows(left.length, pitch);
    const outputs = rows(right.length, pitch);
    const height = 40 + pitch * Math.max(0, count - 1);
    const x = width / 2;
    const mark = (text: string, at: Point): Mark => ({ text, at, style: 'port' });
    return {
      width,
      height,
      inputs,
      outputs,
      strokes: [roundedBox(width, height)],
      marks: [
        ...left.map((name, k) => mark(name, [6 - x, inputs[k]])),
        ...right.map((name, k) => mark(name, [x - 6, outputs[k]])),
      ],
    };
  },
};

export function symbolOf(kind: string, ports: Ports): NodeSymbol {
  return SYMBOLS[kind as keyof typeof SYMBOLS](ports);
}
