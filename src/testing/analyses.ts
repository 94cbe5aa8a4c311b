import { verify } from '../verify/deadlock/verify';
import { Budget } from '../analysis/budget';
import { analyseLatency } from '../verify/latency/latency';
import { loadSolver } from '../verify/solver/formula';
import { compileTyped } from '../analysis/typedDesign';
import { conformanceFile, loadModel, modelOf, moduleOf } from './models';

export const solver = await loadSolver();

export const conformance = (name) => loadModel(conformanceFile(`${name}.xmas.json`));

/** Channels are `a.o > b.i`, named c0, c1 and so on. */
export const net = (nodes, links) => modelOf(moduleOf('main', nodes, links));

export const verdictOf = (model, settings?, channels?) =>
  verify(compileTyped(model, settings), solver, new Budget(), channels);

export function latencyOf(model, settings?) {
  const result = analyseLatency(compileTyped(model, settings), solver, new Budget());
  return { ...result, on: (path) => result.channels.find((channel) => channel.lit.channels.includes(path)) };
}

/** Changes nodes or channels of the top module, by name. */
export function amended(model, changes) {
  const amend = (items) => items.map((item) => ({ ...item, ...changes[item.name] }));
  const modules = model.modules.map((module) =>
    module.name === model.top ? { ...module, nodes: amend(module.nodes), channels: amend(module.channels) } : module,
  );
  return { ...model, modules };
}

/** The model beside so many more random sources and sinks that its states cannot be explored. */
export function crowded(model) {
  const [top, ...others] = model.modules;
  const pairs = Array.from({ length: 9 }, (_, k) => [`noise${k}`, `drain${k}`]);
  const nodes = pairs.flatMap(([from, to]) => [
    { name: from, kind: 'source', mode: 'fair' },
    { name: to, kind: 'sink', mode: 'fair' },
  ]);
  const channels = pairs.map(([from, to]) => ({ name: from, from: `${from}.o`, to: `${to}.i` }));
  return {
    ...model,
    modules: [{ ...top, nodes: [...top.nodes, ...nodes], channels: [...top.channels, ...channels] }, ...others],
  };
}
