// A sequence chart as a figure: a lifeline for each participant, and time running down.
import type { Message, Sequence, StateChange } from '../../debug/sequence/sequence';
import { shorten, textWidth } from '../../drawing/text';
import { mustGet } from '../../model/maps';
import type { Packet, Point } from '../../model/model';
import { grouped } from '../../model/names';
import { timeLabel, type TimeUnit } from '../../model/time';
import { describeValue } from '../../model/values';
import { STALL } from '../../sim/channelState';
import { element, markup, type Markup } from '../../text/markup';
import { COLOURS, STATE_LINES, svgElement, svgFile, textElement } from '../svg/elements';
import { isWaiting, rowsOf, type Row } from './rows';

export type Palette = Readonly<Record<'paper' | 'ink' | 'muted' | 'rule' | 'accent' | 'packet' | 'stall', string>>;

export const HEAD_HEIGHT = 32;
const ON_PAPER: Palette = { ...COLOURS, stall: STATE_LINES[STALL].stroke };
const TEXT_SIZE = 10;
const MAX_LABEL_LENGTH = 44;
const MIN_PITCH = 100;
/** Between a lifeline and a label. */
const INSET = 8;
/** How far a message to its own sender, or one that never arrives, reaches out. */
const STUB = 28;
/** The line that says where a message waits. */
const WAIT_LINE = 14;

/** The head has the participants' names. The editor keeps it in view while the body scrolls. */
export interface Chart {
  readonly width: number;
  readonly height: number;
  readonly head: Markup;
  readonly body: Markup;
  /** Heights count from the top of the body. */
  readonly rows: readonly Row[];
}

/** Labels come first and need no field name, as in `GetM src=1`. */
function packetText(packet: Packet): string {
  const fields = Object.entries(packet);
  const labels = fields.map(([, value]) => value).filter((value) => typeof value === 'string');
  const numbers = fields.filter(([, value]) => typeof value !== 'string');
  return [...labels, ...numbers.map(([name, value]) => `${name}=${describeValue(value)}`)].join(' ');
}

function labelOf({ name, packet }: Message): string {
  return shorten([name, packetText(packet)].filter(Boolean).join(': '), MAX_LABEL_LENGTH, 'start');
}

function stateText({ machine, state }: StateChange): string {
  return shorten(machine === '' ? state : `${machine}: ${state}`, MAX_LABEL_LENGTH / 2, 'end');
}

function waitText({ waitsIn, waitsOn }: Message): string {
  const queues = waitsIn.length === 0 ? '' : `still in ${[...new Set(waitsIn)].join(', ')}`;
  return shorten(waitsOn === undefined ? queues : `not taken on ${waitsOn}`, MAX_LABEL_LENGTH, 'start');
}

class Painter {
  private readonly rows: readonly Row[];
  private readonly names: readonly string[];
  private readonly pitch: number;
  private readonly left: number;
  private readonly arrivalHeights = new Map<object, number>();

  constructor(
    private readonly sequence: Sequence,
    private readonly unit: TimeUnit,
    private readonly colours: Palette,
  ) {
    this.rows = rowsOf(sequence);
    this.names = sequence.participants.map((path) => shorten(path, MAX_LABEL_LENGTH / 2, 'end'));
    const widths = [
      ...this.names.map((name) => textWidth(name) + 24),
      ...sequence.messages.map((message) => this.labelWidth(message) + 3 * INSET),
    ];
    this.pitch = widths.reduce((most, width) => Math.max(most, width), MIN_PITCH);
    const firstWidths = [this.names[0] ?? '', ...sequence.states.map(stateText)].map((text) => textWidth(text));
    const gutter = Math.max(textWidth(grouped(sequence.to), TEXT_SIZE), 30) + 16;
    this.left = gutter + firstWidths.reduce((most, width) => Math.max(most, width)) / 2 + 8;
    for (const { event, y } of this.rows) if (event.kind === 'arrival') this.arrivalHeights.set(event.arrival, y);
  }

  paint(): Chart {
    const { rows, colours } = this;
    const last = rows.at(-1);
    const height = (last ? last.y + last.height / 2 : 0) + 12;
    const sends = rows.flatMap(({ event, y }) =>
      event.kind === 'send' ? { message: event.message, y: isWaiting(event.message) ? y - WAIT_LINE / 2 : y } : [],
    );
    const changes = rows.flatMap(({ event, y }) =>
      event.kind === 'states' ? event.changes.map((change) => ({ change, y })) : [],
    );
    const reaches = sends.map(({ message }) => this.elbowOf(message) + INSET);
    const rules = changes.map(({ change }) => textWidth(`${stateText(change)} ${change.rule ?? ''}`, TEXT_SIZE));
    const margin = Math.min(this.pitch, Math.max(MIN_PITCH, ...rules));
    const width = reaches.reduce((most, x) => Math.max(most, x), this.xOf(this.names.length - 1) + margin) + INSET;
    const lifelines = this.names.map((_, k) => `M${this.xOf(k)} 0V${height}`).join('');
    const body = markup`${[
      this.cycles(width),
      element('path', { d: lifelines, stroke: colours.muted, 'stroke-width': 1 }),
      sends.map(({ message, y }) => this.arrows(message, y)),
      changes.map(({ change, y }) => this.state(change, y)),
      // Labels come last, because lines may cross them.
      sends.map(({ message, y }) => this.label(message, y)),
    ]}`;
    return { width: Math.ceil(width), height, head: this.head(), body, rows };
  }

  private xOf(participant: number): number {
    return this.left + participant * this.pitch;
  }

  /** Its label stands on the side of its first receiver. Without one, it points into the chart. */
  private directionOf({ sender, arrivals }: Message): 1 | -1 {
    const towards = arrivals.at(0)?.receiver ?? (this.names.length - 1) / 2;
    return towards < sender ? -1 : 1;
  }

  private labelWidth(message: Message): number {
    return Math.max(...[labelOf(message), waitText(message)].map((text) => textWidth(text, TEXT_SIZE)));
  }

  /** Where the level part of its line ends, below the label. */
  private elbowOf(message: Message): number {
    return this.xOf(message.sender) + this.directionOf(message) * Math.max(STUB, this.labelWidth(message) + INSET);
  }

  private head(): Markup {
    const { colours } = this;
    const boxes = this.names.map((text, k) => {
      const width = textWidth(text) + 16;
      const box = { x: this.xOf(k) - width / 2, y: 6, width, height: HEAD_HEIGHT - 6.5, rx: 4 };
      return [
        element('rect', { ...box, fill: colours.paper, stroke: colours.ink }),
        textElement({ text, at: [this.xOf(k), 19], anchor: 'middle' }, { fill: colours.ink, bold: true }),
      ];
    });
    return markup`${[this.note(timeLabel(this.unit), [6, 19], colours.muted), boxes]}`;
  }

  /** A rule and a number where each cycle with an event begins. */
  private cycles(width: number): Markup[] {
    const firsts = this.rows.filter(({ cycle }, k) => cycle !== undefined && cycle !== this.rows[k - 1]?.cycle);
    return firsts.flatMap(({ cycle = 0, y, height }) => [
      element('path', { d: `M0 ${y - height / 2}H${width}`, stroke: this.colours.rule, 'stroke-width': 0.75 }),
      this.note(grouped(cycle), [6, y - height / 2 + 6.5], this.colours.muted),
    ]);
  }

  private arrows(message: Message, middle: number): Markup[] {
    const { colours } = this;
    const y = middle + 6;
    const start = this.xOf(message.sender);
    const elbow = this.elbowOf(message);
    const drawn = message.arrivals.flatMap((arrival) => {
      const end = this.xOf(arrival.receiver);
      const isLevel = arrival.cycle === message.sent;
      const endY = isLevel ? y : mustGet(this.arrivalHeights, arrival);
      const turnsBack = (end - elbow) * (elbow - start) <= 0;
      const bend: Point = [turnsBack && end !== start ? start : elbow, y];
      const line = { d: `M${start} ${y}H${bend[0]}L${end} ${endY}`, fill: 'none', stroke: colours.accent };
      return [element('path', line), this.tip(bend, [end, endY])];
    });
    if (!isWaiting(message)) return drawn;
    const stop = start + this.directionOf(message) * STUB;
    return [
      ...drawn,
      element('path', { d: `M${start} ${y}H${stop}`, stroke: colours.stall, 'stroke-dasharray': '4 3' }),
      element('circle', { cx: stop, cy: y, r: 3, fill: colours.stall }),
    ];
  }

  private tip([fromX, fromY]: Point, [x, y]: Point): Markup {
    const angle = Math.round((Math.atan2(y - fromY, x - fromX) * 180) / Math.PI);
    const transform = `translate(${x} ${y}) rotate(${angle})`;
    return element('path', { d: 'M0 0L-8 -3V3Z', transform, fill: this.colours.accent });
  }

  private label(message: Message, y: number): Markup {
    const { participants } = this.sequence;
    const { sender, sent, name, packet, arrivals } = message;
    const start = this.xOf(sender);
    const xFor = (text: string): number =>
      this.directionOf(message) > 0 ? start + INSET : start - INSET - textWidth(text, TEXT_SIZE);
    const story = [
      `${participants[sender]} sends ${name} in ${this.unit} ${grouped(sent)}: ${packetText(packet) || 'token'}`,
      ...arrivals.map(
        (arrival) =>
          `${participants[arrival.receiver]} takes it in ${this.unit} ${grouped(arrival.cycle)}: ${packetText(arrival.packet) || 'token'}`,
      ),
    ];
    const [label, wait] = [labelOf(message), waitText(message)];
    return element(
      'g',
      {},
      element('title', {}, story.join('\n')),
      this.note(label, [xFor(label), y - 2], this.colours.ink, true),
      wait !== '' && this.note(wait, [xFor(wait), y + 2 + WAIT_LINE], this.colours.stall, true),
    );
  }

  private state(change: StateChange, y: number): Markup[] {
    const { colours } = this;
    const x = this.xOf(change.participant);
    const text = stateText(change);
    const width = textWidth(text, TEXT_SIZE) + 14;
    const box = { x: x - width / 2, y: y - 8, width, height: 16, rx: 8 };
    const rule = shorten(change.rule ?? '', MAX_LABEL_LENGTH / 2, 'start');
    return [
      element('rect', { ...box, fill: colours.packet, stroke: colours.accent, 'stroke-width': 0.75 }),
      textElement({ text, at: [x, y], anchor: 'middle' }, { size: TEXT_SIZE, fill: colours.ink, bold: true }),
      ...(rule === '' ? [] : [this.note(rule, [x + width / 2 + 4, y], colours.muted, true)]),
    ];
  }

  /** With `backed`, it hides the lines behind it. */
  private note(text: string, [x, y]: Point, fill: string, backed = false): Markup {
    const behind = { x: x - 1, y: y - 6, width: textWidth(text, TEXT_SIZE) + 1, height: 12 };
    const words = textElement({ text, at: [x, y], anchor: 'start' }, { size: TEXT_SIZE, fill });
    return markup`${backed && element('rect', { ...behind, fill: this.colours.paper, 'fill-opacity': 0.85 })}${words}`;
  }
}

export function chartOf(sequence: Sequence, unit: TimeUnit, colours: Palette = ON_PAPER): Chart {
  return new Painter(sequence, unit, colours).paint();
}

export function writeSequenceSvg(sequence: Sequence, unit: TimeUnit = 'cycle'): string {
  const { width, height, head, body } = chartOf(sequence, unit);
  const title = `Messages in ${unit}s ${grouped(sequence.from)} to ${grouped(sequence.to - 1)}`;
  const contents = [head, element('g', { transform: `translate(0 ${HEAD_HEIGHT})` }, body)];
  return svgFile(svgElement({ x: 0, y: 0, width, height: height + HEAD_HEIGHT }, title, contents));
}
