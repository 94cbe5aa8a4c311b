// The changes to modules' assertions on state and to their probes.
import { PROPERTY_LISTS, type Property } from '../elaborate/writtenPaths';
import type { Module } from '../model/model';
import type { Change } from './changes';
import { BY_NAME, type Correspondence } from './correspondence';
import { changesOf } from './items';
import { entriesOf, pairUp, renamesOf } from './pairing';
import { canonical, without } from './plain';

const SUBJECTS = { assert: 'assertion', probes: 'probe' } as const;

/** Their paths lead into other modules, so the renames of all nodes and channels must be known by now. */
export function propertyChanges({ modules, translator }: Correspondence): Change[] {
  const between = (before: Module | undefined, after: Module | undefined): Change[] =>
    PROPERTY_LISTS.flatMap((list) => {
      const pairing = pairUp<Property>(
        before ? entriesOf<Property>(before[list], (property) => translator.property(property, before)) : [],
        entriesOf<Property>(after?.[list]),
        [...BY_NAME, { key: (property) => canonical(without(property, ['name'])) }],
      );
      const known = translator.properties.get(before?.name) ?? [];
      translator.properties.set(before?.name, new Map([...known, ...renamesOf(pairing)]));
      const common = { subject: SUBJECTS[list], module: (after ?? before)?.name };
      // Their names reach no run, only reports.
      return changesOf(pairing, { common, aspect: 'checks', order: 'drawing' }).map((change): Change =>
        change.aspect === 'naming' ? { ...change, aspect: 'checks' } : change,
      );
    });
  return [
    ...modules.pairs.flatMap(({ before, after }) => between(before.item, after.item)),
    ...modules.added.flatMap(({ item }) => between(undefined, item)),
    ...modules.removed.flatMap(({ item }) => between(item, undefined)),
  ];
}
