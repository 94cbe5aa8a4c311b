import { Download, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { plural } from '../../model/names';
import { download, MODEL_ENDING } from '../files/disk';
import { openBytes, openStored } from '../files/open';
import { reportError } from '../state/notices';
import { showDialog } from '../state/screen';
import { IconButton } from '../widgets/IconButton';
import { Modal } from '../widgets/Modal';
import { flush, useAutosave } from './autosave';
import { listDocuments, readVersion, removeDocument, type StoredDocument } from './shelf';
import { forgetView } from './view';

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

function Entry({ stored, onRemoved }: { stored: StoredDocument; onRemoved(): void }): ReactElement {
  const { id, title, revision, time, earlier, fileName } = stored;
  const isOpen = useAutosave((autosave) => autosave.id === id);
  const open = (wanted: number): void => {
    showDialog(undefined);
    if (wanted !== revision) void openBytes(fileName ?? title + MODEL_ENDING, () => readVersion(id, wanted));
    else if (!isOpen) void openStored(stored);
  };
  const remove = (): void => {
    if (!confirm(`Delete "${title}" and its earlier versions from this browser?`)) return;
    forgetView(id);
    removeDocument(id).then(onRemoved, reportError);
  };
  const save = (): void =>
    void readVersion(id, revision).then((bytes) => download(title + MODEL_ENDING, bytes), reportError);
  return (
    <li>
      <div className="row">
        <button className="list-button" onClick={() => open(revision)}>
          <strong>{title}</strong>
          <span className="muted">
            {stored.summary}, {isOpen ? 'open here' : when(time)}
          </span>
        </button>
        <IconButton icon={Download} label={`Download ${title}`} onClick={save} />
        <IconButton icon={Trash2} label={`Delete ${title}`} disabled={isOpen} onClick={remove} />
      </div>
      {earlier.length > 0 && (
        <details>
          <summary>{plural(earlier.length, 'earlier version')}</summary>
          {earlier.toReversed().map((version) => (
            <button key={version.revision} className="list-button" onClick={() => open(version.revision)}>
              {when(version.time)}
            </button>
          ))}
        </details>
      )}
    </li>
  );
}

export function DocumentsDialog(): ReactElement {
  const [documents, setDocuments] = useState<readonly StoredDocument[] | 'blocked'>([]);
  const load = (): void =>
    void flush()
      .then(listDocuments)
      .then(setDocuments, () => setDocuments('blocked'));
  useEffect(load, []);
  return (
    <Modal title="Documents" description="Kept in this browser as you work. An earlier version opens as a copy.">
      {documents === 'blocked' ? (
        <p>This browser's storage is blocked.</p>
      ) : (
        <ul className="documents">
          {documents.map((stored) => (
            <Entry key={stored.id} stored={stored} onRemoved={load} />
          ))}
        </ul>
      )}
    </Modal>
  );
}
