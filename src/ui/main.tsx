import { createRoot } from 'react-dom/client';
import { listenToKeys } from './commands/keyboard';
import { listenToClipboard } from './editing/clipboard';
import { openFirstDocument } from './files/firstDocument';
import { acceptDroppedFiles } from './files/open';
import { warnOfOtherTabs } from './files/otherTabs';
import { startEngine } from './run/pump';
import { App } from './shell/App';
import { Fallback } from './shell/Fallback';
import { reportError } from './state/notices';
import { startAutosave } from './storage/autosave';
import './styles/index.css';

/** The screen appears with its document, so that nobody draws on a sheet that is about to be replaced. */
const LONGEST_WAIT_MS = 1500;

startEngine();
startAutosave();
warnOfOtherTabs();
const opening = openFirstDocument().catch(reportError);

void Promise.race([opening, new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_MS))]).then(() => {
  acceptDroppedFiles();
  listenToKeys();
  listenToClipboard();
  createRoot(document.getElementById('root')!).render(
    <Fallback>
      <App />
    </Fallback>,
  );
});

async function keepForOffline(): Promise<void> {
  const registration = await navigator.serviceWorker?.register('offline.js');
  // This page may be of a later version than the one that is kept, and must not wait for the browser to notice.
  await registration?.update();
}

// After the first screen, so that fetching the rest of the site does not slow it.
if (import.meta.env.PROD) void opening.then(keepForOffline).catch(() => {});
