// Stands in for d3-transition and d3-interpolate in the site. React Flow needs them only to animate its viewport,
// and the editor's camera sets the viewport itself.
import { selection } from 'd3-selection';

function refuse() {
  throw new Error('The site is built without animated zooming. See scripts/lean.ts.');
}

/** There is never a transition to interrupt. */
export function interrupt() {}

selection.prototype.interrupt = function () {
  return this;
};
selection.prototype.transition = refuse;

export { refuse as interpolate, refuse as interpolateZoom };
