import { verify } from '../analysis/deadlock/verify';
import { Effort } from '../analysis/effort';
import { analyseLatency } from '../analysis/latency/latency';
import { loadSolver } from '../analysis/solver/formula';
import { compileSubject } from '../analysis/subject';
import { conformanceFile, loadModel, modelOf, moduleOf } from './models';

export const solver = await loadSolver();

export const conformance = (name) => loadModel(conformanceFile(`${name}.xmas.json`));

/** Channels are `a.o > b.i`, named c0, c1 and so on. */
export const net = (nodes, links) => modelOf(moduleOf('main', nodes, links));

export const verdictOf = (model, settings?, channels?) =>
  verify(compileSubject(model, settings), solver, new Effort(), channels);

export function latencyOf(model, settings?) {
  const result = analyseLatency(compileSubject(model, settings), solver, new Effort());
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
