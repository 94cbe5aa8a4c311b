// What becomes of paths, assertions on state and probes when items gain a dimension.
import { describeProperty, isProbe, propertiesIn, type Property } from '../../elaborate/writtenPaths';
import type { Model, Module } from '../../model/model';
import { moduleNamed, namesOf, withModule } from '../change';
import type { Remarked } from '../declarations/uses';
import { followPaths } from '../paths';
import type { PathStep } from '../pathSteps';
import { withRange, type Range } from '../ranges';
import { followProperty, mapProperties } from './following';
import { firstStepsOf } from './moving';

/**
 * An assertion that names a repeated node repeats with it, and so does a probe if both its channels do. Any other path
 * stays with the first copy.
 */
export function followRepeat(
  before: Model,
  after: Model,
  host: Module,
  isRepeated: (step: PathStep) => boolean,
  range: Range,
  first: number,
): Remarked {
  const repeats = (property: Property): boolean => {
    const steps = firstStepsOf(before, host, property);
    return isProbe(property) ? steps.every(isRepeated) : steps.some(isRepeated);
  };
  const repeating = propertiesIn(host).filter(repeats);
  const toCopy = ([step, ...rest]: readonly PathStep[], copy: number): PathStep[] => {
    const grows = step.kind === 'property' ? namesOf(repeating).has(step.name) : isRepeated(step);
    return [grows ? { ...step, indices: [...step.indices, copy] } : step, ...rest];
  };
  const followed = followPaths(before, after, host.name, (steps) => toCopy(steps, first));
  const { assert, probes } = mapProperties(host, (property) =>
    repeating.includes(property)
      ? withRange(
          followProperty(before, host, property, (steps, standIn) => toCopy(steps, standIn(range.index))),
          range,
        )
      : followProperty(before, host, property, (steps) => toCopy(steps, first)),
  );
  const narrowed = before.modules.flatMap((module) => {
    const now = propertiesIn(moduleNamed(followed, module.name));
    return propertiesIn(module).filter((property, k) => property !== now[k] && !repeating.includes(property));
  });
  const listed = (properties: readonly Property[]): string => properties.map(describeProperty).join(', ');
  const remarks = [
    ...(repeating.length > 0 ? [`Each copy gets ${listed(repeating)}.`] : []),
    ...(narrowed.length > 0 ? [`Only the first copy is watched by ${listed(narrowed)}.`] : []),
  ];
  return { model: withModule(followed, host.name, () => ({ assert, probes })), remarks };
}
