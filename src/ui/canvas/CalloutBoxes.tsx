import { ViewportPortal } from '@xyflow/react';
import { useEffect, useEffectEvent, useMemo, type ReactElement } from 'react';
import { CALLOUT, placeCallouts } from '../../drawing/callouts';
import { noteRect, positionOf } from '../../drawing/figure';
import { nameShown } from '../../drawing/looks';
import { centreOf, enclosing, shifted, spanning, type Rect } from '../../drawing/plane';
import { boundsOf, labelRectsOf, middleOf, segmentsOf, type Sheet } from '../../drawing/sheet';
import type { Params } from '../../expr/bind';
import type { Point } from '../../model/model';
import { reveal } from '../state/camera';
import { useCopies } from '../state/copies';
import { useSheet } from '../state/sheet';
import type { Callout, LitCallout } from '../state/spotlight';
import { useLeastSize } from '../state/textSize';
import { cached } from '../widgets/cached';
import { useDetail } from './detail';

const MAX_CALLOUTS = 40;
/** An instance with more than this only says how many it holds. */
const MAX_SENTENCES = 2;
const MAX_COPIES_NAMED = 3;

function anchorOf(sheet: Sheet, { node, channel }: Callout): Rect | undefined {
  const placed = sheet.nodes.get(node ?? '');
  if (placed) return shifted(placed.figure.body, positionOf(placed.node));
  const wire = sheet.wires.get(channel ?? '');
  if (!wire) return undefined;
  const middle = middleOf(wire.path);
  return spanning(middle, middle);
}

/** The name of the copy on show, if the callout speaks of another. */
function shownInstead(sheet: Sheet, chosen: Params, { node, channel, copy }: LitCallout): string | undefined {
  const item = sheet.nodes.get(node ?? '')?.node ?? sheet.wires.get(channel ?? '')?.channel;
  if (!item?.look) return undefined;
  const shown = nameShown(item, sheet.scope, chosen);
  return copy === shown || copy.startsWith(`${shown}:`) ? undefined : shown;
}

function sentencesOf(sheet: Sheet, chosen: Params, group: readonly LitCallout[]): string[] {
  if (group.length <= MAX_SENTENCES)
    return group.map((callout) => {
      const { number, text, copy } = callout;
      const shown = shownInstead(sheet, chosen, callout);
      const sentence = shown === undefined ? text : `At ${copy}, not ${shown}: ${text}`;
      return number === undefined ? sentence : `${number}. ${sentence}`;
    });
  if (!group.some((callout) => shownInstead(sheet, chosen, callout)))
    return [`${group.length} steps inside. Double-click to see them.`];
  const copies = [...new Set(group.map(({ copy }) => copy))];
  const rest = copies.length > MAX_COPIES_NAMED ? ' and others' : '';
  return [`${group.length} steps at ${copies.slice(0, MAX_COPIES_NAMED).join(', ')}${rest}.`];
}

const clampTo = ({ x, y, width, height }: Rect, [px, py]: Point): Point => [
  Math.max(x, Math.min(x + width, px)),
  Math.max(y, Math.min(y + height, py)),
];

function scaled({ x, y, width, height }: Rect, factor: number): Rect {
  return { x: x * factor, y: y * factor, width: width * factor, height: height * factor };
}

/** The spotlight's sentences, each beside what it speaks of. */
export function CalloutBoxes({ callouts }: { callouts: readonly LitCallout[] }): ReactElement {
  const { sheet, module } = useSheet();
  const chosen = useCopies((copies) => copies.chosen);
  // From afar callouts keep their size on the screen, so they are placed on a sheet that has shrunk instead.
  const scale = Math.max(1, useLeastSize() / CALLOUT.textSize);
  const texts = useDetail(({ rects }) => rects);
  const boxes = useMemo(() => {
    const groups = new Map<string, LitCallout[]>();
    for (const callout of callouts) {
      const group = cached(groups, `${callout.node}.${callout.channel}`, () => []);
      group.push(callout);
    }
    const wanted = [...groups.values()]
      .flatMap((group) => {
        const anchor = anchorOf(sheet, group[0]);
        return anchor ? [{ anchor, paragraphs: sentencesOf(sheet, chosen, group) }] : [];
      })
      .slice(0, MAX_CALLOUTS);
    if (wanted.length === 0) return [];
    const wires = [...sheet.wires.values()];
    const obstacles = [
      ...[...sheet.nodes.values()].map(boundsOf),
      ...wires.flatMap(labelRectsOf),
      ...(sheet.shown.notes ?? []).map(noteRect),
      ...texts,
    ];
    const segments = wires.flatMap(({ path }) => segmentsOf(path));
    const shrunk = (rect: Rect): Rect => scaled(rect, 1 / scale);
    const asked = wanted.map(({ anchor, paragraphs }) => ({ anchor: shrunk(anchor), paragraphs }));
    const places = placeCallouts(asked, obstacles.map(shrunk), segments.map(shrunk));
    return places.map((rect, k) => ({ ...wanted[k], rect: scaled(rect, scale) }));
  }, [callouts, sheet, chosen, scale, texts]);

  const showing = boxes.length > 0 ? module.name : undefined;
  const bounds = enclosing(boxes.flatMap(({ rect, anchor }) => [rect, anchor]));
  const revealAll = useEffectEvent(() => reveal(bounds));
  useEffect(() => {
    if (showing !== undefined) revealAll();
  }, [showing]);

  return (
    <ViewportPortal>
      <svg className="sheet-overlay" aria-hidden>
        {boxes.map(({ anchor, rect }, k) => {
          const from = clampTo(rect, centreOf(anchor));
          return <path key={k} className="leader" d={`M${from}L${clampTo(anchor, from)}`} />;
        })}
      </svg>
      {boxes.map(({ rect, paragraphs }, k) => (
        <div
          key={k}
          className="callout"
          style={{ left: rect.x, top: rect.y, width: rect.width, minHeight: rect.height }}
        >
          {paragraphs.map((text, line) => (
            <p key={line}>{text}</p>
          ))}
        </div>
      ))}
    </ViewportPortal>
  );
}
