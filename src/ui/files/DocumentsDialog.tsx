import { Download, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { stemOf } from '../../file/limits';
import { plural } from '../../model/names';
import { reportError } from '../state/notices';
import { showDialog } from '../state/screen';
import { flush, useAutosave } from '../storage/autosave';
import { listDocuments, readVersion, removeDocument, type StoredDocument, type Version } from '../storage/database';
import { download, MODEL_ENDING } from '../storage/disk';
import { askForPersistence, MAY_BE_CLEARED, usePersistence } from '../storage/persistence';
import { openElsewhere, tellOtherTabs, watchStorage } from '../storage/tabs';
import { forgetView } from '../storage/view';
import { IconButton } from '../widgets/IconButton';
import { Modal } from '../widgets/Modal';
import { openStored, openVersion } from './open';

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

function sourceInWords({ source }: StoredDocument): string | undefined {
  switch (source?.kind) {
    case 'copy':
      return `Copy of ${when(source.time)}, when two tabs changed it`;
    case 'version':
      return `Restored from the version of ${when(source.time)}`;
    case 'link':
      return 'From a link';
    case 'example':
      return 'From an example';
    case 'generator':
      return 'From the network generator';
    case 'sweep':
      return 'From a point of a sweep';
    default:
      return undefined;
  }
}

function fileInWords({ source, file, fileName }: StoredDocument): string | undefined {
  if (file === 'behind') return `${fileName} is behind`;
  // An example or a restored version has a file's name, but is in no file.
  return file || !source ? fileName : undefined;
}

interface EntryProps {
  readonly stored: StoredDocument;
  readonly inAnotherTab: boolean;
  onRemoved(): void;
}

function Entry({ stored, inAnotherTab, onRemoved }: EntryProps): ReactElement {
  const { id, title, revision, time, earlier, fileName } = stored;
  const inThisTab = useAutosave((autosave) => autosave.id === id);
  const isStale = useAutosave((autosave) => autosave.status === 'stale');
  const isOpen = inThisTab && !isStale;
  const facts = [
    stored.summary,
    when(time),
    isOpen && 'open here',
    inThisTab && isStale && 'later than the version in this tab',
    inAnotherTab && 'open in another tab',
  ];
  const summary = facts.filter(Boolean).join(', ');
  const provenance = [sourceInWords(stored), fileInWords(stored)].filter(Boolean).join('; ');

  const open = (): void => {
    showDialog(undefined);
    if (!isOpen) void openStored(stored);
  };
  const restore = (version: Version): void => {
    showDialog(undefined);
    void openVersion(stored, version);
  };
  const remove = (): void => {
    if (!confirm(`Delete "${title}" (${summary}) and its earlier versions from this browser?`)) return;
    forgetView(id);
    removeDocument(id).then(tellOtherTabs).then(onRemoved, reportError);
  };
  const save = (): void => {
    const name = (fileName ? stemOf(fileName) : title) + MODEL_ENDING;
    readVersion(id, revision).then((bytes) => download(name, bytes), reportError);
  };
  return (
    <li>
      <div className="row">
        <button className="list-button" onClick={open}>
          <span className="about">
            <span>
              <strong>{title}</strong> <span className="muted">{provenance}</span>
            </span>
            <span className="muted">{summary}</span>
          </span>
        </button>
        <IconButton icon={Download} label={`Download ${title}`} onClick={save} />
        <IconButton icon={Trash2} label={`Delete ${title}`} disabled={inThisTab} onClick={remove} />
      </div>
      {earlier.length > 0 && (
        <details>
          <summary>{plural(earlier.length, 'earlier version')}</summary>
          {earlier.toReversed().map((version) => (
            <button key={version.revision} className="list-button" onClick={() => restore(version)}>
              {when(version.time)}
            </button>
          ))}
        </details>
      )}
    </li>
  );
}

interface Listing {
  readonly documents: readonly StoredDocument[];
  readonly inOtherTabs?: readonly string[];
}

async function readListing(): Promise<Listing> {
  await flush();
  return { documents: await listDocuments(), inOtherTabs: await openElsewhere() };
}

export function DocumentsDialog(): ReactElement {
  const [listing, setListing] = useState<Listing | 'blocked'>({ documents: [] });
  const refused = usePersistence((persistence) => persistence.refused);
  const load = (): void => void readListing().then(setListing, () => setListing('blocked'));
  useEffect(() => {
    void askForPersistence();
    load();
    return watchStorage(load);
  }, []);
  return (
    <Modal title="Documents" description="Kept in this browser as you work. An earlier version opens as a copy.">
      {listing === 'blocked' ? (
        <p>This browser's storage is blocked.</p>
      ) : (
        <>
          {refused && <p className="warning">{MAY_BE_CLEARED}</p>}
          <ul className="documents">
            {listing.documents.map((stored) => (
              <Entry
                key={stored.id}
                stored={stored}
                inAnotherTab={listing.inOtherTabs?.includes(stored.id) ?? false}
                onRemoved={load}
              />
            ))}
          </ul>
        </>
      )}
    </Modal>
  );
}
