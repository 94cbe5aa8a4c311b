// Carries the renaming of a machine's state, variable, label or output to all that names it from outside.
import { renameComparedLabels } from '../../elaborate/comparedLabels';
import { isProbe, mapWrittenPaths, type WrittenPath } from '../../elaborate/writtenPaths';
import { findModule, type Model } from '../../model/model';
import { patch, revise } from '../change';
import { followPaths } from '../paths';
import { mapProperties, stepsOf } from './following';

export type MachinePart = 'state' | 'variable' | 'output' | { readonly labelOf: string };

/** Rewrites `after`, reading its paths through `before`. The machine's own rules and its channels are left alone. */
export function followMachineRename(
  before: Model,
  after: Model,
  module: string,
  node: string,
  part: MachinePart,
  old: string,
  name: string,
): Model {
  if (part === 'output')
    return followPaths(before, after, module, (steps) => {
      const [first, second] = steps;
      const isMeant = first.name === node && second?.kind === 'output' && second.name === old;
      return isMeant ? [first, { ...second, name }] : steps;
    });

  const modules = revise(after.modules, (host) => {
    const start = findModule(before, host.name);
    const reads = (written: WrittenPath, what: string): boolean => {
      const last = start && written.reads === what ? stepsOf(before, start, written).at(-1) : undefined;
      return last?.kind === 'node' && last.module?.name === module && last.name === node;
    };
    return mapProperties(host, (property) => {
      if (isProbe(property)) return property;
      if (part === 'variable')
        return mapWrittenPaths(property, (written) => (reads(written, old) ? { ...written, reads: name } : written));
      const holder = part === 'state' ? part : part.labelOf;
      const always = renameComparedLabels(property.always, (subject, label) =>
        label === old && reads(subject, holder) ? name : undefined,
      );
      return always === property.always ? property : { ...property, always };
    });
  });
  const followed = patch(after, { modules });
  if (part !== 'variable') return followed;
  // The check of a variable's bounds goes by the path MACHINE.RULE.VARIABLE.
  return followPaths(before, followed, module, (steps) =>
    steps.length === 3 && steps[0].name === node && steps[2].name === old
      ? steps.with(2, { ...steps[2], name })
      : steps,
  );
}
