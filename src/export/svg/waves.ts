// Waves as a figure, in the look of the editor's panel.
import { channelTitle } from '../../drawing/channelTitle';
import { shorten, textWidth } from '../../drawing/text';
import { partName } from '../../model/machineSignals';
import type { Model, Packet, WaveRow } from '../../model/model';
import { timeLabel, type TimeUnit } from '../../model/time';
import { packetTexts } from '../../packets/texts';
import { IDLE, isOffered } from '../../sim/channelState';
import { controlWires, halfTicks, stretches, type TableRow, type WaveTable } from '../../sim/waveTable';
import { element, type Markup } from '../../text/markup';
import { barMarks, type Strip } from './bars';
import { COLOURS, STATE_LINES, svgElement, svgFile, textElement } from './elements';

const LANE = 24;
const TOP = 4;
const MIDDLE = 12;
const BOTTOM = 20;
const MIN_CYCLE_WIDTH = 28;
const MAX_CYCLE_WIDTH = 96;
const TEXT_SIZE = 10;
const OUTLINE = { fill: 'none', stroke: COLOURS.ink };

export interface WaveLook {
  /** With it, a channel that has an automatic name is called by its ends. */
  readonly model?: Model;
  /** The field to show where a whole packet has no room. */
  readonly field?: string;
}

interface Lane {
  readonly name: string;
  readonly minor?: boolean;
  /** If it is not that of one lane. */
  readonly height?: number;
  readonly marks: readonly (Markup | false | undefined)[];
}

function trace(highs: readonly boolean[], cycleWidth: number): Markup {
  const steps = stretches(highs).map(
    ({ value, start, end }) => `${start === 0 ? 'M0 ' : 'V'}${value ? TOP : BOTTOM}H${end * cycleWidth}`,
  );
  return element('path', { d: steps.join(''), ...OUTLINE });
}

/** A span of cycles, from `start` up to but not including `end`. */
interface Span {
  readonly start: number;
  readonly end: number;
}

/** The first of `texts` that fits the span, if any does. */
function fittingText(
  texts: readonly string[],
  { start, end }: Span,
  cycleWidth: number,
  y = MIDDLE,
): Markup | undefined {
  const text = texts.find((each) => textWidth(each, TEXT_SIZE) <= (end - start) * cycleWidth - 4);
  if (text === undefined) return undefined;
  return textElement({ text, at: [((start + end) * cycleWidth) / 2, y], anchor: 'middle' }, { size: TEXT_SIZE });
}

/** A packet's text. Where that is not all of it, pointing at it shows the whole. */
function packetText(texts: readonly string[], span: Span, cycleWidth: number, y = MIDDLE): Markup | undefined {
  const text = fittingText(texts, span, cycleWidth, y);
  if (!text || fittingText(texts.slice(0, 1), span, cycleWidth)) return text;
  return element('g', {}, element('title', {}, texts[0]), text);
}

function box({ start, end }: Span, cycleWidth: number, y: number, height: number, style: object): Markup {
  return element('rect', { x: start * cycleWidth, y, width: (end - start) * cycleWidth, height, ...style });
}

function occupancyMarks(occupancies: readonly number[], capacity: number, cycleWidth: number): Lane['marks'] {
  return stretches(occupancies).flatMap((span) => {
    const { value } = span;
    const height = value === 0 ? 0.5 : Math.max(2, (20 * value) / capacity);
    const fill = value === 0 ? STATE_LINES[IDLE].stroke : COLOURS.packet;
    return [
      box(span, cycleWidth, 22 - height, height, { fill }),
      value > 0 && fittingText([String(value)], span, cycleWidth),
    ];
  });
}

/** `texts` has, for each cycle, the ways to write its packet, longest first. */
function stateMarks(
  { row, values }: TableRow,
  texts: readonly (readonly string[])[],
  cycleWidth: number,
): Lane['marks'] {
  // A compact row shows the packets too, so a new packet begins a new stretch.
  const looks = values.map((state, k) => `${state} ${row.compact ? texts[k][0] : ''}`);
  return stretches(looks).flatMap(({ start, end }) => {
    const line = STATE_LINES[values[start]];
    const tint = { fill: line.stroke, 'fill-opacity': 0.2 };
    return [
      isOffered(values[start]) &&
        box({ start, end: end - 1 / cycleWidth }, cycleWidth, TOP - 1, BOTTOM - TOP + 2, tint),
      element('path', { d: `M${start * cycleWidth} ${BOTTOM}H${end * cycleWidth - 1}`, ...line }),
      row.compact && packetText(texts[start], { start, end }, cycleWidth, MIDDLE - 1),
    ];
  });
}

function dataMarks(texts: readonly (readonly string[])[], cycleWidth: number): Lane['marks'] {
  return stretches(texts.map((forms) => forms.at(0))).flatMap((span) => {
    const left = span.start * cycleWidth;
    const right = span.end * cycleWidth;
    if (span.value === undefined)
      return element('path', { d: `M${left} ${MIDDLE}H${right}`, stroke: STATE_LINES[IDLE].stroke });
    const d = `M${left} ${MIDDLE}L${left + 3} ${TOP}H${right - 3}L${right} ${MIDDLE}L${right - 3} ${BOTTOM}H${left + 3}Z`;
    return [element('path', { d, ...OUTLINE }), packetText(texts[span.start], span, cycleWidth)];
  });
}

function channelLanes(channel: string, track: TableRow, cycleWidth: number, { model, field }: WaveLook): Lane[] {
  const { row, packets } = track;
  const texts = packets.map((packet) => (packet ? packetTexts(packet, row.radix, field) : []));
  const states = { name: model ? channelTitle(model, channel) : channel, marks: stateMarks(track, texts, cycleWidth) };
  if (row.compact) return [states];
  const wires = controlWires(track).map(([name, highs]) => ({ name, minor: true, marks: [trace(highs, cycleWidth)] }));
  return [states, ...wires, { name: 'data', minor: true, marks: dataMarks(texts, cycleWidth) }];
}

function lanesOf(track: TableRow, strip: Strip, look: WaveLook): Lane[] {
  const { row, values, capacity, texts, bars } = track;
  const { cycleWidth } = strip;
  if (row.probe !== undefined && row.compact)
    return [{ name: row.probe, marks: occupancyMarks(values, Math.max(...values), cycleWidth) }];
  if (row.probe !== undefined) return [{ name: row.probe, ...barMarks(bars ?? [], strip, row.radix) }];
  if (texts) {
    const forms = texts.map((text) => (text === undefined ? [] : [text, shorten(text, 12, 'end')]));
    return [{ name: `${row.machine}.${partName(row.part ?? '')}`, marks: dataMarks(forms, cycleWidth) }];
  }
  if (row.clock !== undefined) return [{ name: row.clock, marks: [trace(halfTicks(track), cycleWidth / 2)] }];
  if (row.group !== undefined) return [{ name: row.group, marks: [] }];
  if (row.queue !== undefined && capacity !== undefined)
    return [{ name: row.queue, marks: occupancyMarks(values, capacity, cycleWidth) }];
  return row.channel === undefined ? [] : channelLanes(row.channel, track, cycleWidth, look);
}

/** The fullest text of a packet that a cycle may be widened for. A single field needs no name. */
function roomiestText(packet: Packet, { radix }: WaveRow, field?: string): string {
  const texts = packetTexts(packet, radix, field);
  if (Object.keys(packet).length <= 1) return texts.at(-2) ?? '';
  return texts.find((text) => textWidth(text, TEXT_SIZE) + 8 <= MAX_CYCLE_WIDTH) ?? '';
}

/** Wide enough for the packets' values. */
export function cycleWidthOf({ from, cycles, rows }: WaveTable, field?: string): number {
  const texts = new Set(
    rows.flatMap(({ packets, row }) => packets.map((packet) => (packet ? roomiestText(packet, row, field) : ''))),
  );
  const parts = new Set(rows.flatMap((row) => row.texts ?? []).filter((text) => text !== undefined));
  const needed = [...texts, ...parts, String(from + cycles)].reduce(
    (most, text) => Math.max(most, textWidth(text, TEXT_SIZE) + 8),
    MIN_CYCLE_WIDTH,
  );
  return Math.min(MAX_CYCLE_WIDTH, needed);
}

export function wavesElement(table: WaveTable, unit: TimeUnit, cycleWidth: number, look: WaveLook = {}): Markup {
  const { from, cycles, rows } = table;
  const lanes = rows
    .flatMap((row) => lanesOf(row, { from, cycles, cycleWidth, unit }, look))
    .map((lane) => ({ ...lane, name: shorten(lane.name, 40, 'end') }));
  const left = lanes.reduce((most, { name }) => Math.max(most, textWidth(name)), 40) + 24;
  const tops = [LANE];
  for (const [k, lane] of lanes.entries()) tops.push(tops[k] + (lane.height ?? LANE));
  const height = tops[lanes.length];
  const ticks = Array.from({ length: cycles }, (_, k) => k);
  return svgElement(
    { x: -left - 8, y: -4, width: left + cycles * cycleWidth + 16, height: height + 10 },
    `${timeLabel(unit)}s ${from} to ${from + cycles - 1}`,
    [
      element('path', {
        d: [...ticks, cycles].map((k) => `M${k * cycleWidth} 4V${height}`).join(''),
        stroke: COLOURS.rule,
        'stroke-width': 0.75,
      }),
      ...ticks.map((k) =>
        textElement(
          { text: String(from + k), at: [(k + 0.5) * cycleWidth, MIDDLE], anchor: 'middle' },
          { size: TEXT_SIZE, fill: COLOURS.muted },
        ),
      ),
      ...lanes.map(({ name, minor, marks, height: own }, k) =>
        element(
          'g',
          { transform: `translate(0 ${tops[k]})` },
          textElement(
            { text: name, at: [(minor ? 12 : 0) - left, MIDDLE], anchor: 'start' },
            { fill: minor ? COLOURS.muted : COLOURS.ink, bold: marks.length === 0 && own === undefined },
          ),
          marks,
        ),
      ),
    ],
  );
}

export function writeWavesSvg(table: WaveTable, unit: TimeUnit = 'cycle', look: WaveLook = {}): string {
  return svgFile(wavesElement(table, unit, cycleWidthOf(table, look.field), look));
}
