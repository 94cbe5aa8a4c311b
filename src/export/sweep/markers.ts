// The colour and the shape of each point in a sweep's plot.
import { element, type Markup } from '../../text/markup';

/** After Okabe and Ito. Each series also has a shape of its own. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const SHAPES = [
  'm-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  'm-3.5-3.5h7v7h-7z',
  'm0-4.5l4.5 8h-9z',
  'm0-5l5 5-5 5-5-5z',
  'm0 4.5l4.5-8h-9z',
];
const CROSS = 'm-4-4l8 8m0-8l-8 8';
const ARROW = 'm0 5v-10m-4 4l4-4 4 4';
const BANG = 'm0-6v8m0 2v2';
const DASH = 'm-5 0h10';

/** The ways in which a point can be other than an ordinary one, as the legend calls them. */
export const STATES = ['off the scale', 'saturated', 'deadlock', 'probe fails', 'not measured'] as const;
export type State = (typeof STATES)[number];
const STATE_SHAPES: Partial<Record<State, string>> = {
  'off the scale': ARROW,
  deadlock: CROSS,
  'probe fails': BANG,
  'not measured': DASH,
};

export function colourOf(series: number): string {
  return COLOURS[series % COLOURS.length];
}

/** An ordinary point is filled. One in a special state is hollow, or has that state's own shape. */
export function marker(series: number, at: string, paper: string, state?: State, colour = colourOf(series)): Markup {
  const stateShape = state && STATE_SHAPES[state];
  const inside = state ? paper : colour;
  return element('path', {
    d: `M${at}${stateShape ?? SHAPES[series % SHAPES.length]}`,
    stroke: colour,
    'stroke-width': 1.6,
    fill: stateShape ? 'none' : inside,
  });
}
