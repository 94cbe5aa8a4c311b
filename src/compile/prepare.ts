// Compiles a model together with its scenario.
import type { Model } from '../model/model';
import { compile, type Compilation, type Settings } from './compile';
import { errorsFirst } from './problems';
import { bindScenario, DEFAULT_SEED, type BoundScenario } from './scenario';

export interface Preparation extends Compilation {
  readonly scenario: BoundScenario;
}

/** Compiles a model for an exact replay: a scenario that does not fit it is an error like any other. */
export function prepare(model: Model, settings: Settings = {}): Preparation {
  const compilation = compile(model, settings);
  if (!compilation.network) return { ...compilation, scenario: { seed: DEFAULT_SEED, forced: [] } };
  const { scenario, problems } = bindScenario(compilation.network, model.scenario);
  return {
    ...compilation,
    scenario,
    problems: errorsFirst([...compilation.problems, ...problems]),
    design: problems.length > 0 ? undefined : compilation.design,
  };
}
