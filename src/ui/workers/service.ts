// Calling a worker, and noticing when it dies.
import { wrap, type Remote } from 'comlink';

const NOT_FETCHED = 'could not be fetched';

/** The worker died, or was ended, before it answered. */
export class WorkerLost extends Error {
  constructor(what = 'stopped unexpectedly') {
    // A worker's file is often gone because the site has been deployed anew, and then only a reload helps.
    const advice = what === NOT_FETCHED ? '. Check the connection, then reload the page.' : ': try again.';
    super(`A background worker ${what}. Your document is safe${advice}`);
  }
}

interface Running<T> {
  readonly worker: Worker;
  readonly remote: Remote<T>;
  readonly waiting: Set<(error: Error) => void>;
}

/** A service in a worker. It starts at the first call, and again at the first call after it has died. */
export class Service<T> {
  private running?: Running<T>;

  /** Called when the worker has died, and not when it was ended. */
  onLost?: (what: string) => void;

  constructor(private readonly create: (name: string) => Worker) {}

  call<Result>(ask: (remote: Remote<T>) => Promise<Result>): Promise<Result> {
    this.running ??= this.start();
    const { remote, waiting } = this.running;
    return new Promise((resolve, reject) => {
      waiting.add(reject);
      ask(remote)
        .then(resolve, reject)
        .finally(() => waiting.delete(reject));
    });
  }

  /** Ends the worker at once. Calls that wait fail with `WorkerLost`. */
  end(what?: string): void {
    this.running?.worker.terminate();
    for (const reject of this.running?.waiting ?? []) reject(new WorkerLost(what));
    this.running = undefined;
  }

  private start(): Running<T> {
    const name = `garland-${Math.random()}`;
    const worker = this.create(name);
    const lost = (what = 'stopped unexpectedly'): void => {
      if (this.running?.worker !== worker) return;
      this.end(what);
      this.onLost?.(what);
    };
    // Only a fault in its code gives an `ErrorEvent`.
    worker.addEventListener('error', (event) => lost(event instanceof ErrorEvent ? undefined : NOT_FETCHED));
    // A worker that runs out of memory sends no event, but the lock that it held comes free.
    worker.addEventListener('message', ({ data }) => {
      if (data === 'alive') void navigator.locks.request(name, () => lost());
    });
    return { worker, remote: wrap<T>(worker), waiting: new Set() };
  }
}
