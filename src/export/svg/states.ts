// A machine's state diagram as a figure.
import { arrowPath, wirePath } from '../../drawing/sheet';
import {
  START_RADIUS,
  STATE_RADIUS,
  STATE_TEXT_SIZE,
  type RuleLine,
  type StateBox,
  type StateLayout,
} from '../../drawing/states/layout';
import type { Point } from '../../model/model';
import { element, type Markup } from '../../text/markup';
import { COLOURS, svgElement, textElement } from './elements';

function ruleElement({ text, rect: { x, y, height } }: RuleLine): Markup {
  return textElement({ text, at: [x, y + height / 2], anchor: 'start' });
}

function arrowElements(path: readonly Point[]): Markup[] {
  return [
    element('path', { d: wirePath(path), fill: 'none', stroke: COLOURS.muted, 'stroke-width': 1.25 }),
    element('path', { d: arrowPath(path), fill: COLOURS.muted }),
  ];
}

function boxElement({ state, title, titleAt, rect, rules }: StateBox): Markup {
  const isAny = state === undefined;
  const border = { stroke: isAny ? COLOURS.muted : COLOURS.ink, 'stroke-dasharray': isAny && '4 3' };
  return element(
    'g',
    {},
    element('rect', { ...rect, rx: STATE_RADIUS, fill: COLOURS.paper, 'stroke-width': 1.5, ...border }),
    textElement({ text: title, at: titleAt, anchor: 'middle' }, { size: STATE_TEXT_SIZE, bold: !isAny, italic: isAny }),
    rules.map(ruleElement),
  );
}

/** The `svg` element. */
export function stateDiagramElement({ bounds, boxes, arrows, start }: StateLayout, title: string): Markup {
  const dot = start.at(0);
  return svgElement(bounds, title, [
    ...boxes.map(boxElement),
    ...arrows.map(({ path, rules }) => element('g', {}, arrowElements(path), rules.map(ruleElement))),
    ...(dot ? arrowElements(start) : []),
    dot && element('circle', { cx: dot[0], cy: dot[1], r: START_RADIUS, fill: COLOURS.ink }),
  ]);
}
