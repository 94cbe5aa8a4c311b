// For tests of the protocol examples, which change a rule or a node and see what fails.
import { checkExpectations } from '../sim/expectations';
import { fromRoot } from './cli';
import { loadModel } from './models';

export const protocolExample = (name) => loadModel(fromRoot(`examples/${name}.xmas.json`));

export function nodeIn(model, module, name) {
  return model.modules.find((each) => each.name === module).nodes.find((node) => node.name === name);
}

/** A run also fails if an assertion or a probe does that `violates` does not name. */
export function failuresOf(model, expectation) {
  return checkExpectations({ ...model, expect: [{ violates: [], ...expectation }] })[0].failures;
}
