// The messages that lie over the screen.
import { create } from 'zustand';
import { messageOf } from '../../model/errors';

export interface Notice {
  /** A later notice with the same key replaces this one. */
  readonly key: string;
  readonly tone: 'info' | 'warning' | 'error';
  readonly text: string;
  readonly details?: readonly string[];
  readonly action?: { readonly label: string; run(): void };
  /** A brief notice goes by itself, and a lasting one only when its cause does. Others wait to be dismissed. */
  readonly life?: 'brief' | 'lasting';
}

const BRIEF_MS = 5000;

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function dismiss(key: string): void {
  const { notices } = useNotices.getState();
  if (notices.some((notice) => notice.key === key))
    useNotices.setState({ notices: notices.filter((notice) => notice.key !== key) });
}

export function notify(notice: Notice): void {
  dismiss(notice.key);
  useNotices.setState(({ notices }) => ({ notices: [...notices, notice] }));
  if (notice.life !== 'brief') return;
  setTimeout(() => {
    if (useNotices.getState().notices.includes(notice)) dismiss(notice.key);
  }, BRIEF_MS);
}

export function tell(text: string): void {
  notify({ key: 'hint', tone: 'info', text, life: 'brief' });
}

export function reportError(error: unknown): void {
  notify({ key: 'error', tone: 'error', text: messageOf(error) });
}
