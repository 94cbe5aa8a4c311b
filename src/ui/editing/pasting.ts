import { centreOf, minus, snapPoint } from '../../drawing/plane';
import { everythingIn, moduleNamed } from '../../edit/change';
import { paste } from '../../edit/paste';
import { selectionBounds } from '../../edit/placement';
import { restoreCut } from '../../edit/uncut';
import type { Model } from '../../model/model';
import { insertionPoint, roomFor } from '../canvas/adding';
import { edit } from '../state/document';
import { revealSelection } from '../state/navigation';

/**
 * Puts a copy at the pointer, or else beside the original, and tells whether it could. It never covers what is there.
 * `uncut` is the document before the copy was cut from it.
 */
export function insert(source: Model, atPointer: boolean, uncut?: Model): boolean {
  const part = moduleNamed(source, source.top);
  const bounds = selectionBounds(source, part, everythingIn(part));
  const wanted = atPointer ? snapPoint(minus(insertionPoint(), centreOf(bounds))) : ([0, 0] as const);
  const done = edit((model, module) => {
    const pasted = paste(model, module, source, roomFor(bounds, wanted));
    return uncut ? { ...pasted, model: restoreCut(model, pasted.model, uncut, module) } : pasted;
  });
  if (done) revealSelection();
  return done;
}
