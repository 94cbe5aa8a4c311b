import { useEffect, useState, type ReactElement } from 'react';
import { MAX_LINK_LENGTH, writeLink } from '../../file/link';
import { grouped } from '../../model/names';
import { useDocument } from '../state/document';
import { reportError } from '../state/notices';
import { useRun } from '../state/run';
import { downloadDocument } from '../storage/save';
import { Modal } from '../widgets/Modal';
import { copyOut } from './pictures';

export function ShareDialog(): ReactElement {
  const [link, setLink] = useState('');
  useEffect(() => {
    const { model, location: place } = useDocument.getState();
    const page = location.href.replace(/[?#].*/, '');
    writeLink(model, { ...place, cycle: useRun.getState().cycle }).then(
      (fragment) => setLink(page + fragment),
      reportError,
    );
  }, []);
  const tooLong = link.length > MAX_LINK_LENGTH;
  return (
    <Modal
      title="Share"
      description="The link itself holds the document, its scenario, this module and this cycle. No server sees them."
    >
      <div className="form">
        {tooLong ? (
          <p role="alert">
            This document is too long for a link: {grouped(link.length)} characters, which mail and chat programs would
            cut short. Send the file instead.
          </p>
        ) : (
          <input aria-label="Link" readOnly value={link} onFocus={({ target }) => target.select()} />
        )}
        {!tooLong && /^(127\.0\.0\.1|localhost)$/.test(location.hostname) && (
          <p className="muted">
            This address is your own machine’s, so the link opens only where Garland runs on the same port.
          </p>
        )}
        <div className="actions">
          {!tooLong && (
            <button className="button primary" disabled={link === ''} onClick={() => void copyOut('the link', link)}>
              Copy the link
            </button>
          )}
          <button className="button" onClick={downloadDocument}>
            Download the file
          </button>
        </div>
      </div>
    </Modal>
  );
}
