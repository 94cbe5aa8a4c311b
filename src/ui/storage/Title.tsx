import { useEffect, type ReactElement } from 'react';
import { useDocument } from '../state/document';
import { showDialog } from '../state/screen';
import { useAutosave, type Status } from './autosave';
import { fileStateOf, shownTitle, useOwnFile } from './ownFile';
import { MAY_BE_CLEARED, usePersistence } from './persistence';
import './storage.css';

const STATUS: Record<Status, { readonly words: string; readonly tone: string }> = {
  blank: { words: 'Nothing to keep yet', tone: 'muted' },
  saving: { words: 'Storing…', tone: 'muted' },
  saved: { words: 'Kept in this browser', tone: 'muted' },
  failed: { words: 'Not stored', tone: 'error' },
  stale: { words: 'Changed in another tab', tone: 'warning' },
  deleted: { words: 'Deleted, not stored', tone: 'error' },
};

/** The document's name and file, and where it is kept. */
export function Title(): ReactElement {
  const file = useOwnFile((state) => state.file);
  const title = useDocument((state) => shownTitle(state, file));
  const hasOwnTitle = useDocument(({ model }) => Boolean(model.title));
  const behind = useDocument((state) => fileStateOf(state, file) === 'behind');
  const status = useAutosave((autosave) => autosave.status);
  const refused = usePersistence((persistence) => persistence.refused);

  const marked = behind ? `• ${title}` : title;
  useEffect(() => {
    document.title = `${marked} – Garland`;
  }, [marked]);

  let { words } = STATUS[status];
  if (status === 'saved' && refused) words = 'Kept in this browser, for now';
  if (status === 'saved' && behind) words = 'Kept here; the file is behind';
  const tip = [
    'Documents and versions',
    file && `${file.name} ${behind ? 'lacks the latest changes' : 'is up to date'}.`,
    refused && MAY_BE_CLEARED,
  ];
  return (
    <button className="title" title={tip.filter(Boolean).join('\n')} onClick={() => showDialog({ kind: 'documents' })}>
      <div className="names">
        <strong className="clip">{marked}</strong>
        {hasOwnTitle && file && <small className="clip muted">{file.name}</small>}
      </div>
      <span className={`clip ${STATUS[status].tone}`} data-autosave={status}>
        {words}
      </span>
    </button>
  );
}
