// Runs the points of a sweep on several threads.
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../model/errors';
import { Sweeper, type Sweep, type SweepPoint, type Task } from '../../noc/sweep/sweep';

export type Reply = { readonly point: SweepPoint } | { readonly error: string; readonly expected: boolean };

export class SweepPool {
  private readonly workers: Worker[];
  private readonly local: Sweeper;

  constructor(sweep: Sweep, threads: number) {
    const script = join(dirname(realpathSync(process.argv[1])), 'sweepThread.js');
    this.workers = Array.from({ length: threads > 1 ? threads : 0 }, () => new Worker(script, { workerData: sweep }));
    this.local = new Sweeper(sweep);
  }

  /** In the order of the tasks. */
  async run(tasks: readonly Task[], onPoint: () => void): Promise<SweepPoint[]> {
    const points: SweepPoint[] = [];
    const pending = [...tasks.entries()].reverse();
    const work = async (worker?: Worker): Promise<void> => {
      for (let next = pending.pop(); next; next = pending.pop()) {
        const [index, task] = next;
        points[index] = worker ? await ask(worker, task) : this.local.run(task);
        onPoint();
      }
    };
    await Promise.all(this.workers.length > 0 ? this.workers.map(work) : [work()]);
    return points;
  }

  async end(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}

function ask(worker: Worker, task: Task): Promise<SweepPoint> {
  return new Promise((resolve, reject) => {
    worker.once('error', reject).once('message', (reply: Reply) => {
      worker.off('error', reject);
      if ('point' in reply) resolve(reply.point);
      else reject(reply.expected ? new InputError(reply.error) : new Error(reply.error));
    });
    worker.postMessage(task);
  });
}
