// Decides whether an engine that has failed is started again, and tells the user.
import { sameBehaviour } from '../../edit/modules';
import type { Model } from '../../model/model';
import { dismiss, notify } from '../state/notices';

const MAX_RESTARTS = 3;
const RESTART_WINDOW_MS = 20_000;
const NOTICE = 'engine';

export class CrashRecovery {
  private failureTimes: number[] = [];
  /** A model that the engine keeps failing on. It is left alone until it changes, or the user asks for a retry. */
  private abandoned?: Model;

  /** Calls `restart` soon, or after too many failures only when the user asks. */
  recordFailure(model: Model, cause: string, restart: () => void): 'restarted' | 'given up' {
    const now = Date.now();
    this.failureTimes = [...this.failureTimes.filter((time) => time > now - RESTART_WINDOW_MS), now];
    if (this.failureTimes.length <= MAX_RESTARTS) {
      notify({ key: NOTICE, tone: 'info', text: `The simulator was restarted: ${cause}.`, life: 'brief' });
      setTimeout(restart);
      return 'restarted';
    }
    this.abandoned = model;
    this.failureTimes = [];
    const retry = (): void => {
      this.abandoned = undefined;
      restart();
    };
    const text = `The simulator keeps failing on this model: ${cause}. The document is unharmed.`;
    notify({ key: NOTICE, tone: 'error', text, action: { label: 'Try again', run: retry } });
    return 'given up';
  }

  hasGivenUpOn(model: Model): boolean {
    return this.abandoned !== undefined && sameBehaviour(this.abandoned, model);
  }

  /** The engine is about to get a model, so an earlier one that it failed on no longer matters. */
  resume(): void {
    if (this.abandoned) dismiss(NOTICE);
    this.abandoned = undefined;
  }
}
