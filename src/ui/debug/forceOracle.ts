import { force, unforce } from '../../edit/scenario';
import { edit } from '../state/document';
import { pause, useRun } from '../state/run';

/** With undefined the node chooses for itself again. */
export function forceOracle(path: string, oracle: boolean | undefined): void {
  pause();
  const { cycle } = useRun.getState();
  edit((model) =>
    oracle === undefined ? unforce(model, path, cycle, 'oracle') : force(model, path, cycle, { oracle }),
  );
}
