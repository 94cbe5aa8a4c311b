// The editor's start-up. No module subscribes or listens when it is imported, so the order here is the whole order.
import { startAnalyses } from './analysis/analyses';
import { startScope } from './analysis/scope';
import { startDetail } from './canvas/detail';
import { startMounting } from './canvas/mounting';
import { listenToKeys } from './commands/keyboard';
import { stopComparingOnOpening } from './compare/baseline';
import { inquiryTask, startInquiry } from './debug/inquiry';
import { searchTask, stopOutdatedSearches } from './debug/search';
import { startPatternOffers } from './editing/arrays';
import { listenToClipboard } from './editing/clipboard';
import { rememberRtlStyle } from './export/rtl';
import { commitDraftsOnLeaving } from './fields/leftovers';
import { acceptDroppedFiles } from './files/drop';
import { openFirstDocument } from './files/firstDocument';
import { warnOfOtherTabs } from './files/otherTabs';
import { startLibraries } from './libraries/commands';
import { startEngine } from './run/engine';
import { startWaveView } from './run/waveView';
import { preloadOnApproach } from './shell/preload';
import { startCamera } from './state/camera';
import { startColours } from './state/colours';
import { startCopies } from './state/copies';
import { dismissOutdatedRemarks } from './state/document';
import { startMarks } from './state/marks';
import { reportError } from './state/notices';
import { startTheme } from './state/screen';
import { startSheet } from './state/sheet';
import { startSpotlight } from './state/spotlight';
import { startStatistics, statisticsTask } from './statistics/statistics';
import { startAutosave } from './storage/autosave';
import { recheckPersistence } from './storage/persistence';
import { remeasureWhenFontsLoad } from './waves/pen';

/** The screen appears with its document, so that nobody draws on a sheet that is about to be replaced. */
const LONGEST_WAIT_MS = 1500;

async function keepForOffline(): Promise<void> {
  const registration = await navigator.serviceWorker?.register('offline.js');
  // This page may be of a later version than the one that is kept, and must not wait for the browser to notice.
  await registration?.update();
}

/** Settles when the screen can be drawn. A store calls its subscribers in the order in which they start here. */
export async function startEditor(): Promise<void> {
  startTheme();
  startColours();
  rememberRtlStyle();
  remeasureWhenFontsLoad();

  // The camera fits the sheet, and what is mounted depends on both.
  dismissOutdatedRemarks();
  startSheet();
  startCopies();
  startCamera();
  startMounting();
  startDetail();
  startSpotlight();
  startMarks();
  stopComparingOnOpening();

  // These drop what they knew of a closed document before the engine resets the run.
  startWaveView();
  startInquiry();
  stopOutdatedSearches();
  startStatistics();
  startScope();
  startAnalyses();
  startEngine([inquiryTask, searchTask, statisticsTask]);

  // When the page closes, typed text goes into the document before that is stored.
  commitDraftsOnLeaving();
  startAutosave();
  warnOfOtherTabs();
  void recheckPersistence();

  const opening = openFirstDocument().catch(reportError);
  // After the first document, so that fetching the rest of the site does not slow it.
  if (import.meta.env.PROD) opening.then(keepForOffline).catch(() => {});
  await Promise.race([opening, new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_MS))]);

  startLibraries();
  acceptDroppedFiles();
  preloadOnApproach();
  listenToKeys();
  listenToClipboard();
  startPatternOffers();
}
