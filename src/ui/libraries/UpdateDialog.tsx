// Shows what an update from a library would do, before it is made.
import { ArrowRight, TriangleAlert } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { summarise } from '../../diff/words';
import { EditError, moduleNamed } from '../../edit/change';
import { describeEdits, planUpdate, type Update } from '../../edit/libraries/update';
import { withTwinsMarked } from '../../elaborate/twins';
import type { Model } from '../../model/model';
import { ChangeList } from '../compare/ChangeList';
import { edit, useDocument } from '../state/document';
import { libraryNamed } from '../state/libraries';
import { showDialog } from '../state/screen';
import { Modal } from '../widgets/Modal';
import { Thumbnail } from '../widgets/Thumbnail';

interface Props {
  readonly library: string;
  readonly copies: readonly string[];
}

/** A larger module would take long to draw, and be too small to read. */
const MAX_WIRES_PICTURED = 100;

const close = (): void => showDialog(undefined);

function plan(model: Model, { library, copies }: Props): Update | EditError {
  try {
    const update = planUpdate(model, copies, libraryNamed(library));
    return { ...update, model: withTwinsMarked(update.model) };
  } catch (error) {
    if (error instanceof EditError) return error;
    throw error;
  }
}

function Pictures({ before, after, module }: { before: Model; after: Model; module: string }): ReactElement | null {
  const sides = useMemo(() => [before, after].map((model) => ({ ...model, top: module })), [before, after, module]);
  if (sides.some((model) => moduleNamed(model, module).channels.length > MAX_WIRES_PICTURED)) return null;
  return (
    <div className="update-pictures">
      <figure>
        <Thumbnail model={sides[0]} />
        <figcaption>Your {module}</figcaption>
      </figure>
      <ArrowRight aria-hidden />
      <figure>
        <Thumbnail model={sides[1]} />
        <figcaption>After the update</figcaption>
      </figure>
    </div>
  );
}

function Consequences({ update: { edited, losses, remarks } }: { update: Update }): ReactElement {
  return (
    <ul className="update-notes" aria-label="Consequences">
      {[...edited.map(describeEdits), ...losses].map((text, k) => (
        <li key={k} className="row top warning">
          <TriangleAlert aria-hidden /> {text}
        </li>
      ))}
      {edited.length + losses.length === 0 && <li>No edit of yours, no wire and no argument is lost.</li>}
      {remarks.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}

export function UpdateDialog(props: Props): ReactElement {
  const [before] = useState(() => useDocument.getState().model);
  const [update] = useState(() => plan(before, props));
  const title = props.copies.length === 1 ? `Update ${props.copies[0]}` : `Update ${props.copies.length} modules`;
  if (update instanceof EditError) {
    return (
      <Modal title={title} description={`The update from "${props.library}" cannot be made.`}>
        <p className="error">{update.message}</p>
      </Modal>
    );
  }
  const apply = (): void => {
    close();
    edit(() => update.model);
  };
  const description = `"${props.library}" has another version of ${update.updated.join(', ')}. ${summarise(update.changes)}`;
  return (
    <Modal title={title} description={description}>
      {update.updated.length === 1 && <Pictures before={before} after={update.model} module={update.updated[0]} />}
      <Consequences update={update} />
      <ChangeList changes={update.changes} />
      <div className="row end">
        <button className="button" onClick={close}>
          Cancel
        </button>
        <button className="button primary" onClick={apply}>
          Update
        </button>
      </div>
    </Modal>
  );
}
