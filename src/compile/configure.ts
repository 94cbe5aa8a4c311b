// From a drawn node's properties, and the values of its module's parameters, to what they mean.
import { defaultParams } from '../elaborate/scope';
import type { Params } from '../expr/bind';
import { mustGet } from '../model/maps';
import type { Count, ModelNode, Module } from '../model/model';
import { suggestion } from '../model/names';
import { PRIMITIVES, propertiesOf } from '../primitives/registry';
import { faultsIn, PropertyError, readCount, type Property, type ReadContext } from '../primitives/properties';

type Report = (fault: PropertyError) => void;

/** Gives undefined if `work` finds a faulty property, which is then reported. */
function reporting<T>(report: Report, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PropertyError)) throw error;
    for (const fault of faultsIn(error)) report(fault);
    return undefined;
  }
}

/** Reads all of a node's properties. Gives undefined after reporting each fault. */
export function configure(
  node: ModelNode,
  surroundings: Omit<ReadContext, 'property' | 'inputs'>,
  report: Report,
): object | undefined {
  const primitive = mustGet(PRIMITIVES, node.kind);
  const inputs = primitive.ports(node).inputs.length;
  const config: Record<string, unknown> = {};
  for (const [property, definition] of propertiesOf(node.kind)) {
    const context = { ...surroundings, property, inputs, earlier: config };
    config[property] = reporting(report, () => readProperty(node, definition, context));
  }
  if (Object.values(config).includes(undefined)) return undefined;
  return reporting(report, () => {
    primitive.validate?.(config);
    return config;
  });
}

function readProperty(node: ModelNode, definition: Property, context: ReadContext): unknown {
  const { read, fallback, initial, applies, conflict } = definition;
  const { property } = context;
  const isExcluded = conflict !== undefined && applies?.(node) === false;
  if (isExcluded && node[property] !== undefined) throw new PropertyError(conflict, { property });
  // A required property that another one stands in for still needs a value.
  const value = node[property] ?? fallback ?? (isExcluded ? initial : undefined);
  if (value === undefined) throw new PropertyError(`A ${node.kind} needs "${property}".`, { property });
  return read(value as never, context);
}

/** The parameters inside an instance. A faulty argument is reported and leaves the default. */
export function argumentsOf(node: ModelNode, module: Module, outer: Params, report: Report): Params {
  const params = defaultParams(module);
  for (const [name, value] of Object.entries((node.args ?? {}) as Record<string, Count>)) {
    const origin = { property: `args.${name}` };
    reporting(report, () => {
      if (!params.has(name)) throw new PropertyError(unknownParamMessage(module, name), origin);
      params.set(name, readCount(value, outer, origin));
    });
  }
  return params;
}

export function unknownParamMessage(module: Module, name: string): string {
  const known = Object.keys(module.params ?? {});
  const hint = suggestion(name, known) || (known.length > 0 ? ` It has ${known.join(', ')}.` : '');
  return `Module "${module.name}" has no parameter "${name}".${hint}`;
}
