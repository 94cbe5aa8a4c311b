// The assertions on state and the probes of one instance: their copies, their names, and where their faults are.
import { TooLarge } from '../elaborate/limits';
import { copiesOf, withIndices } from '../elaborate/repeat';
import type { Params } from '../expr/bind';
import { joinPath, type Repeatable } from '../model/model';
import { nameFault } from '../model/names';
import { PropertyError } from '../primitives/properties';
import type { Instance, NetworkNode } from './network';
import { ReportedElsewhere } from './partPaths';
import type { ModulePlace } from './places';
import { bindProbe, type BoundProbe } from './probes';
import type { Place, Problems } from './problems';
import { bindStateCondition, type BoundStateAssertion } from './stateAssertions';

const CODES = { assert: 'bad-assertion', probes: 'bad-probe' } as const;

/** Leaves out those with a fault, after reporting it. */
export function bindModuleChecks(
  instance: Instance,
  where: ModulePlace,
  nodes: readonly NetworkNode[],
  problems: Problems,
): { stateAssertions: BoundStateAssertion[]; probes: BoundProbe[] } {
  // Reports list both kinds by their paths, so they share one set of names.
  const names = new Set<string>();

  function bindAll<Item extends Repeatable & { readonly name: string }, Bound>(
    property: keyof typeof CODES,
    items: readonly Item[],
    bind: (item: Item, scope: Params) => Bound,
  ): (Bound & { path: string; place: Place })[] {
    return items.flatMap((drawn, item) => {
      const place = { ...where, property, item };
      try {
        return copiesOf(drawn, instance.scope).map(({ indices, suffix }) => {
          const name = drawn.name + suffix;
          const twice = names.has(name) ? `Another assertion or probe of this module is named "${name}".` : undefined;
          const fault = nameFault(drawn.name) ?? twice;
          if (fault) throw new PropertyError(fault, { property: 'name' });
          names.add(name);
          const bound = bind(drawn, withIndices(instance.scope, indices));
          // A failure is traced back to its check by the place, so each copy has its own.
          return { ...bound, path: joinPath(instance.path, name), place: { ...place } };
        });
      } catch (error) {
        if (error instanceof TooLarge) problems.error('limit', { ...place, part: 'for' }, error.message);
        else if (error instanceof PropertyError) {
          const { property: part, span } = error.origin;
          problems.error(CODES[property], { ...place, part, span }, error.message);
        } else if (!(error instanceof ReportedElsewhere)) throw error;
        return [];
      }
    });
  }

  const { assert = [], probes = [] } = instance.module;
  return {
    stateAssertions: bindAll('assert', assert, ({ always }, scope) =>
      bindStateCondition(always, scope, instance, nodes),
    ),
    probes: bindAll('probes', probes, (probe, scope) => bindProbe(probe, scope, instance)),
  };
}
