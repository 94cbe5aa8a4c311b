// Which of a module's parameters shape it: decide which nodes, ports and channels it has. The rest only appear in
// properties, so instances that differ in those share one expansion.
import { ExprError, namesIn } from '../expr/ast';
import { parseExpressions } from '../expr/parse';
import { findModule, type Count, type Model, type ModelNode, type Module, type Repeatable } from '../model/model';
import { portCountsOf } from '../primitives/registry';
import { parseEnd } from './ends';

/** Gives a function from a module to the names of its shaping parameters. */
export function shapingParams(model: Model): (module: Module) => readonly string[] {
  const known = new Map<Module, readonly string[]>();

  function paramsOf(module: Module): readonly string[] {
    let names = known.get(module);
    if (!names) {
      // A module that contains itself would never get an answer.
      known.set(module, []);
      const read = new Set(shapingTexts(module).flatMap(namesRead));
      names = Object.keys(module.params ?? {}).filter((name) => read.has(name));
      known.set(module, names);
    }
    return names;
  }

  function shapingTexts(module: Module): (Count | undefined)[] {
    const ends = module.channels.flatMap(({ from, to }) => [from, to]);
    return [
      ...[...module.nodes, ...module.channels].flatMap(repeatTexts),
      ...module.nodes.flatMap((node) => portCountsOf(node).map(([property]) => node[property] as Count)),
      ...module.nodes.flatMap(shapingArguments),
      ...ends.flatMap((end) => subscriptsIn(module, end)),
    ];
  }

  function shapingArguments(node: ModelNode): Count[] {
    const inner = node.kind === 'instance' ? findModule(model, node.module) : undefined;
    const args = Object.entries((node.args ?? {}) as Record<string, Count>);
    return inner ? args.filter(([name]) => paramsOf(inner).includes(name)).map(([, value]) => value) : [];
  }

  function subscriptsIn(module: Module, text: string): readonly string[] {
    const end = parseEnd(model, module, text);
    return end ? [...end.node.subscripts, ...end.port.subscripts, ...(end.member?.subscripts ?? [])] : [];
  }

  return paramsOf;
}

function repeatTexts(item: Repeatable): (string | undefined)[] {
  return [item.for, item.if];
}

/** A faulty text reads nothing. Expansion reports it. */
function namesRead(text: Count | undefined): string[] {
  if (typeof text !== 'string') return [];
  try {
    return parseExpressions(text).flatMap((expr) => namesIn(expr).map(({ name }) => name));
  } catch (error) {
    if (error instanceof ExprError) return [];
    throw error;
  }
}
