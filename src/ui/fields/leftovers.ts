// Text that is in a field and not in the document, when the field or the whole page goes away.
import { goTo, useDocument, type DocumentState } from '../state/document';
import { dismiss, notify } from '../state/notices';
import { showPanel } from '../state/panels';

/** For each field on the screen: puts its text into the document, and tells whether that was accepted. */
const committers = new Set<() => boolean>();

export function registerDraft(commit: () => boolean): () => void {
  committers.add(commit);
  return () => {
    committers.delete(commit);
  };
}

/** Puts what is typed into the document, and tells whether all of it was accepted. */
function commitDrafts(): boolean {
  return [...committers].map((commit) => commit()).every(Boolean);
}

export function commitDraftsOnLeaving(): void {
  const onUnload = (event: Event): void => {
    if (!commitDrafts()) event.preventDefault();
  };
  const onVisibility = (): void => {
    if (document.hidden) commitDrafts();
  };
  window.addEventListener('beforeunload', onUnload, true);
  window.addEventListener('pagehide', commitDrafts, true);
  window.addEventListener('visibilitychange', onVisibility, true);
}

export interface Refusal {
  readonly label: string;
  readonly text: string;
  /** The value that stays. */
  readonly over: string;
  readonly fault: string;
  readonly place: Pick<DocumentState, 'origin' | 'location' | 'selection'>;
}

const MAX_QUOTED = 200;

let reopened: Refusal | undefined;

/** The refused text that the user has asked to see again, if it belongs to this field. */
export function reopenedIn(label: string, value: string): Refusal | undefined {
  return reopened?.label === label && reopened.over === value ? reopened : undefined;
}

/** Says that a field has gone with text that was refused, and offers the way back to it. */
export function reportRefusal(refusal: Refusal): void {
  const { label, text, fault, place } = refusal;
  const { origin, location, selection } = useDocument.getState();
  if (place.origin !== origin) return;
  const movedOn = place.location !== location || place.selection !== selection;
  const key = `refused ${label}`;
  const quoted = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
  const notice = { key, tone: 'warning', text: `${label} was not changed to "${quoted}". ${fault}` } as const;
  // Only a notice that leads back to the text has a reason to stay.
  if (!movedOn) return notify({ ...notice, life: 'brief' });
  const stop = useDocument.subscribe((now) => {
    if (now.origin !== origin) close();
  });
  const close = (): void => {
    stop();
    dismiss(key);
  };
  const reopen = (): void => {
    close();
    reopened = refusal;
    goTo(place.location, place.selection);
    showPanel('inspector');
    // By then the field has been drawn, and has taken its text.
    setTimeout(() => {
      reopened = undefined;
      document.querySelector<HTMLElement>('.field [aria-invalid=true]')?.focus();
    });
  };
  notify({ ...notice, action: { label: 'Edit it again', run: reopen } });
}
