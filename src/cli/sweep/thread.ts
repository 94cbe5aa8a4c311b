// The entry of each thread in a `SweepPool`.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../model/errors';
import { Sweeper, type Sweep, type Task } from '../../noc/sweep/sweep';
import type { Reply } from './pool';

const sweeper = new Sweeper(workerData as Sweep);

function answer(task: Task): Reply {
  try {
    return { point: sweeper.run(task) };
  } catch (error) {
    return { error: messageOf(error), expected: error instanceof InputError };
  }
}

const port = parentPort;
if (!port) throw new Error('This file runs only as a thread of a sweep.');
port.on('message', (task: Task) => port.postMessage(answer(task)));
