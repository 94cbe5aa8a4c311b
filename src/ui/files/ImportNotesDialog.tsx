import type { ReactElement } from 'react';
import { useDocument } from '../state/document';
import { Modal } from '../widgets/Modal';
import { importNotesOf } from '../../model/importNotes';

/** By the words with which a note starts. The last takes all the rest. */
const GROUPS = [
  { heading: 'Replaced', start: /^Replaced / },
  { heading: 'Taken', start: /^Took / },
  { heading: 'Ignored', start: /^Ignored, / },
  { heading: 'How Garland differs', start: /^Differs: / },
  { heading: 'Assumed', start: /^(Assumed )?/ },
];

/** Another tool's settings stand out from the words about them. */
function Note({ text }: { text: string }): ReactElement {
  const sentence = /^\w+ = /.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
  const parts = sentence.split(/(\b\w+ = \S*[^\s,.:])/);
  return <li>{parts.map((part, k) => (k % 2 === 1 ? <code key={k}>{part}</code> : part))}</li>;
}

export function ImportNotesDialog(): ReactElement {
  const notes = importNotesOf(useDocument((state) => state.model));
  const groups = GROUPS.map((group) => ({
    ...group,
    own: notes.filter((note) => GROUPS.find(({ start }) => start.test(note)) === group),
  })).filter(({ own }) => own.length > 0);
  return (
    <Modal
      title="Import notes"
      description="They describe the model as it was opened, and stay in its description."
      wide
    >
      <div className="import-notes" tabIndex={0} role="group" aria-label="Notes">
        {groups.map(({ heading, start, own }) => (
          <section key={heading} aria-label={heading}>
            <h3>{heading}</h3>
            <ul>
              {own.map((note, k) => (
                <Note key={k} text={note.replace(start, '')} />
              ))}
            </ul>
          </section>
        ))}
      </div>
    </Modal>
  );
}
