// Replays a range of cycles, and records its sequence chart.
import { InputError } from '../../model/errors';
import type { Timeline } from '../../sim/timeline';
import { scan, type Work } from '../work';
import { Controllers } from './controllers';
import { likelyParticipants, participantsNamed } from './participants';
import { Post } from './post';
import { LOOK_BACK, MAX_MESSAGES, type Sequence, type SequenceRequest } from './sequence';

/** Throws an `InputError` at once for a request that makes no sense. */
export function recordSequence(timeline: Timeline, request: SequenceRequest): Work<Sequence> {
  const { simulation } = timeline;
  const { network } = simulation.design;
  const { participants: paths = [], instance = '', from, to } = request;
  if (to <= from) throw new InputError('A sequence chart needs at least one cycle.');
  const participants = paths.length > 0 ? participantsNamed(network, paths) : likelyParticipants(network, instance);
  const controllers = new Controllers(simulation, participants);
  const post = new Post(simulation, participants, controllers, from);

  function* record(): Work<Sequence> {
    let end = to;
    yield* scan(timeline, Math.max(0, from - LOOK_BACK), to, (cycle) => {
      const isFull = Math.max(post.delivered.size, controllers.changes.length) >= MAX_MESSAGES;
      if (isFull) {
        end = cycle;
        return true;
      }
      if (cycle >= from) controllers.readStates();
      controllers.readRules();
      post.observe();
      return false;
    });
    return {
      participants: participants.map(({ path }) => path),
      from,
      to: end,
      isCutOff: end < to,
      messages: post.finish(),
      states: controllers.changes,
    };
  }
  return record();
}
