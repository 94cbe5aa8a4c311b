// From a drawn node's properties, and the values of its module's parameters, to what they mean.
import type { Params } from '../expr/bind';
import type { Count, ModelNode, Module } from '../model/model';
import { suggestion } from '../model/names';
import type { DescribedSet } from '../packets/sets/described';
import { PRIMITIVES, propertiesOf } from '../primitives/registry';
import { PropertyError, readCount } from '../primitives/properties';

type Report = (fault: PropertyError) => void;

function guarded<T>(report: Report, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PropertyError)) throw error;
    report(error);
    return undefined;
  }
}

/** Gives undefined after reporting any fault. */
export function configure(
  node: ModelNode,
  params: Params,
  sets: Map<string, DescribedSet>,
  report: Report,
): object | undefined {
  const primitive = PRIMITIVES.get(node.kind)!;
  const inputs = primitive.ports(node).inputs.length;
  const entries = propertiesOf(node.kind).map(([property, { read, fallback }]) => [
    property,
    guarded(report, () => {
      const value = node[property] ?? fallback;
      if (value === undefined) throw new PropertyError(`A ${node.kind} needs "${property}".`, { property });
      return read(value as never, { property, params, inputs, sets });
    }),
  ]);
  if (entries.some(([, value]) => value === undefined)) return undefined;
  const config: object = Object.fromEntries(entries);
  return guarded(report, () => (primitive.validate?.(config), config));
}

export function defaultParams(module: Module): Map<string, bigint> {
  return new Map(Object.entries(module.params ?? {}).map(([name, value]) => [name, BigInt(value)]));
}

/** The parameters inside an instance. A faulty argument is reported and leaves the default. */
export function argumentsOf(node: ModelNode, module: Module, outer: Params, report: Report): Params {
  const params = defaultParams(module);
  for (const [name, value] of Object.entries((node.args ?? {}) as Record<string, Count>)) {
    const origin = { property: `args.${name}` };
    guarded(report, () => {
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
