// Probes on a channel that is joined to the one before it, as the node between them is dissolved.
import { isProbe } from '../../elaborate/writtenPaths';
import { findModule, type Model } from '../../model/model';
import { patch, revise } from '../change';
import { followProperty, mapProperties } from './following';

/** A probe across the node alone has nothing left to measure, so it stays for the user to mend. */
export function moveProbes(before: Model, after: Model, module: string, gone: string, kept: string): Model {
  const modules = revise(after.modules, (host) => {
    const start = host.probes && findModule(before, host.name);
    if (!start) return host;
    return mapProperties(host, (property) => {
      if (!isProbe(property)) return property;
      const moved = followProperty(before, start, property, (steps) => {
        const last = steps[steps.length - 1];
        return last.module?.name === module && last.name === gone ? steps.with(-1, { ...last, name: kept }) : steps;
      });
      return moved.start === moved.end && property.start !== property.end ? property : moved;
    });
  });
  return patch(after, { modules });
}
