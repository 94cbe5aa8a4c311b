// Where a text that has grown may stand, the best place first.
import type { Note, Point } from '../../model/model';
import { noteLines, noteRect, NOTE_LINE_HEIGHT, NOTE_TEXT_SIZE, type Label } from '../figure';
import { centreOf, grown, plus, type Rect } from '../plane';
import { segmentsOf } from '../sheet';
import { textWidth, wrap } from '../text';
import { enlarged, isWithin, LINE_SPACING, ownSize, rectOf, type SizedLabel } from './size';

const GAP = 3;
/** The share of an instance's height that its name may take. Its gauge has the rest. */
const NAME_SHARE = 0.8;
/** How much larger than the least size an instance's name may be. */
const LARGEST_NAME = 1.5;
/** Places along a segment, as shares of it from its middle. */
const SHIFTS = [0, -0.25, 0.25, -0.45, 0.45];

type Place = Pick<Label, 'at' | 'anchor'>;

/** A label outside a body grows away from it. Failing that it slides along, or goes to another side. */
export function placesAround(label: Label, body: Rect, least: number): SizedLabel[] {
  const large = enlarged(label, least);
  const { height } = rectOf(large);
  const [x, y] = label.at;
  const growth = height / rectOf(label).height;
  const right = body.x + body.width;
  const below = body.y + body.height + GAP + height / 2;
  const isAcross = y < body.y || y > body.y + body.height;
  const edge = y < 0 ? body.y : body.y + body.height;
  // Lines that stand over each other keep their order, as their distances grow with them.
  const own = isAcross ? edge + (y - edge - Math.sign(y) * GAP) * growth + Math.sign(y) * GAP : y * growth;
  const row = (level: number): Place[] => [
    { at: [0, level], anchor: 'middle' },
    { at: [body.x, level], anchor: 'start' },
    { at: [right, level], anchor: 'end' },
  ];
  const sides = [0, -height / 2 - GAP, height / 2 + GAP].flatMap((level): Place[] => [
    { at: [right + GAP, level], anchor: 'start' },
    { at: [body.x - GAP, level], anchor: 'end' },
  ]);
  // Only a name is understood wherever it stands.
  const others = label.style === 'name' ? [...row(-below), ...row(below), ...sides] : [];
  const usual: Place = { at: [x, own], anchor: label.anchor };
  return [usual, ...(isAcross ? row(own) : []), ...others].map((place) => ({ ...large, ...place }));
}

/** A name in one line, and in two where it has a joint, as `router1_1` has before its numbers. */
function brokenForms(name: string): string[] {
  const joints = [...name.matchAll(/(?<=\p{L})(?=[\d[])|(?<=[_\]])(?=.)|(?<=\p{Ll})(?=\p{Lu})/gu)];
  return [name, ...joints.map(({ index }) => `${name.slice(0, index)}\n${name.slice(index)}`)];
}

/** An instance's name, as large as its box allows. Undefined if it does not fit. */
export function nameInBox(label: Label, body: Rect, least: number): SizedLabel | undefined {
  const height = body.height * NAME_SHARE;
  const forms = brokenForms(label.text).map((text) => {
    const lines = text.split('\n');
    const ems = Math.max(...lines.map((line) => textWidth(line, 100))) / 100;
    const size = Math.min(least * LARGEST_NAME, (body.width - 2 * GAP) / ems, height / (lines.length * LINE_SPACING));
    return { text, size: Math.floor(2 * size) / 2 };
  });
  const best = forms[0].size >= least ? forms[0] : forms.reduce((a, b) => (b.size > a.size ? b : a));
  if (best.size < least) return undefined;
  return { ...best, style: 'name', anchor: 'middle', at: [0, body.y + height / 2] };
}

/** A port's name outside its box, for when that is pointed at. */
export function outsideBox(label: Label, body: Rect, least: number): SizedLabel {
  const [x, y] = label.at;
  const at: Point = label.vertical
    ? [x, Math.sign(y) * (body.height / 2 + GAP)]
    : [Math.sign(x) * (body.width / 2 + GAP), y];
  return { ...enlarged(label, least), at, anchor: label.anchor === 'start' ? 'end' : 'start' };
}

/** A wire's label grows away from the wire. If it `roams`, it may also go beside any of the longest segments. */
export function placesAlong(label: Label, path: readonly Point[], least: number, roams: boolean): SizedLabel[] {
  const large = enlarged(label, least);
  const growth = ((Math.max(least, ownSize(label)) - ownSize(label)) * LINE_SPACING) / 2;
  const usual = [0, -growth, growth].map((dy) => ({ ...large, at: plus(label.at, [0, dy]) }));
  if (!roams) return usual;
  const aside = rectOf(large).height / 2 + 2 * GAP;
  const segments = segmentsOf(path).sort((a, b) => b.width + b.height / 2 - (a.width + a.height / 2));
  const others = segments.slice(0, 3).flatMap((segment) =>
    SHIFTS.flatMap((shift): Place[] => {
      const [x, y] = plus(centreOf(segment), [shift * segment.width, shift * segment.height]);
      if (segment.height === 0) return [-aside, aside].map((dy) => ({ at: [x, y + dy], anchor: 'middle' }));
      return [
        { at: [x + 2 * GAP, y], anchor: 'start' },
        { at: [x - 2 * GAP, y], anchor: 'end' },
      ];
    }),
  );
  return [...usual, ...others.map((place) => ({ ...large, ...place }))];
}

export interface NoteBox {
  readonly rect: Rect;
  readonly lines: readonly string[];
  readonly size: number;
}

/** A note grows from one of its corners, with its own lines or with shorter ones. It stays near the sheet's `bounds`. */
export function boxesOf(note: Note, bounds: Rect, least: number): NoteBox[] {
  const own = noteRect(note);
  const size = Math.max(least, NOTE_TEXT_SIZE);
  const natural = noteLines(note);
  const padding = { x: 16, y: own.height - natural.length * NOTE_LINE_HEIGHT };
  return [natural, wrap(note.text, own.width - padding.x, size)]
    .flatMap((lines) => {
      const width = Math.max(own.width, ...lines.map((line) => textWidth(line, size) + padding.x));
      const height = (lines.length * NOTE_LINE_HEIGHT * size) / NOTE_TEXT_SIZE + padding.y;
      return [own.x, own.x + own.width - width].flatMap((x) =>
        [own.y, own.y + own.height - height].map((y) => ({ rect: { x, y, width, height }, lines, size })),
      );
    })
    .filter(({ rect }) => isWithin(rect, grown(bounds, 2 * least)));
}
