// The engine fetches its code for searches, journeys and statistics when the first of them is asked for.
import type { Remote } from 'comlink';
import type { Engine } from '../../worker/engine';
import { reportError } from '../state/notices';

/** For background tasks, whose failure would count as a crash of the engine. If this gives false, the user has been told why. */
export async function takesQuestions(engine: Remote<Engine>): Promise<boolean> {
  try {
    await engine.loadQuestions();
    return true;
  } catch (error) {
    reportError(error);
    return false;
  }
}
